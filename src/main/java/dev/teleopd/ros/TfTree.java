package dev.teleopd.ros;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.support.BadMessage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The newest transform of each frame, from the moving and the fixed topic. */
final class TfTree {
    /** Detectors invent frames without end. Those that no lookup uses are forgotten first. */
    private static final int MOST_FRAMES = 2000;

    private static final int LONGEST_NAME = 200;
    private static final int DEEPEST = 100;

    private record Link(String parent, Pose parentFromChild, boolean fixed) {}

    private final Map<String, Reading<Link>> links = new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);
    private final RosProfile.Tf topics;
    private final double timeout;

    TfTree(RosProfile.Tf topics, double timeout) {
        this.topics = topics;
        this.timeout = timeout;
    }

    /** Takes all transforms that are sound, and then throws if one was not. */
    void accept(JsonNode message, boolean fixed, double now) throws BadMessage {
        if (!message.path("transforms").isArray()) {
            throw new BadMessage("it has no transforms");
        }
        BadMessage refusal = null;
        for (JsonNode transform : message.path("transforms")) {
            try {
                add(transform, fixed, now);
            } catch (BadMessage e) {
                refusal = e;
            }
        }
        if (refusal != null) {
            throw refusal;
        }
    }

    /** Only the transforms between the two frames have to be fresh, not those above them. */
    Pose lookUp(String base, String frame, double now) throws Unknown {
        List<String> baseLine = ancestry(base);
        List<String> frameLine = ancestry(frame);
        String shared = frameLine.stream()
                .filter(baseLine::contains)
                .findFirst()
                .orElseThrow(() -> new Unknown(topics.moving() + " and " + topics.fixed() + " do not lead from " + base
                        + " to " + frame + "; check the robot's nodes, and the frames in the profile"));
        return compose(baseLine, shared, now).inverse().times(compose(frameLine, shared, now));
    }

    private void add(JsonNode transform, boolean fixed, double now) throws BadMessage {
        String parent = frame(transform.path("header").path("frame_id"));
        String child = frame(transform.path("child_frame_id"));
        Pose reported = Messages.pose(
                transform.path("transform").path("translation"),
                transform.path("transform").path("rotation"));
        Pose pose = topics.fixedByUrdf().stream()
                .filter(joint -> joint.parent().equals(parent) && joint.child().equals(child))
                .map(Joint::origin)
                .findAny()
                .orElse(reported);
        Link link = new Link(parent, pose, fixed);
        Reading<Link> known = links.get(child);
        if (known == null || fixed) {
            links.put(child, new Reading<>(link, Messages.stamp(transform), now));
        } else {
            known.update(link, Messages.stamp(transform), now);
        }
        if (links.size() > MOST_FRAMES) {
            links.remove(links.keySet().iterator().next());
        }
    }

    /** The frame, its parent, and so on. */
    private List<String> ancestry(String frame) {
        List<String> line = new ArrayList<>(List.of(frame));
        Reading<Link> link = links.get(frame);
        while (link != null && line.size() < DEEPEST) {
            line.add(link.value().parent());
            link = links.get(link.value().parent());
        }
        return line;
    }

    private Pose compose(List<String> line, String top, double now) throws Unknown {
        Pose topFromFrame = Pose.IDENTITY;
        for (String frame : line.subList(0, line.indexOf(top))) {
            Reading<Link> link = requireNonNull(links.get(frame));
            if (!link.value().fixed() && link.age(now) > timeout) {
                throw Unknown.stale(frame, topics.moving(), timeout);
            }
            topFromFrame = link.value().parentFromChild().times(topFromFrame);
        }
        return topFromFrame;
    }

    private static String frame(JsonNode name) throws BadMessage {
        if (!name.isTextual() || name.asText().isEmpty() || name.asText().length() > LONGEST_NAME) {
            throw new BadMessage("a transform must name its two frames");
        }
        // As in tf2, a leading slash means nothing.
        return name.asText().startsWith("/") ? name.asText().substring(1) : name.asText();
    }
}

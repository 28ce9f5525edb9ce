package dev.teleopd.hardware.driver.ros;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.support.BadMessageException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The newest transform of each frame, from the moving and the fixed topic. */
final class TfTree {
    /** Detectors invent frames without end. Those that no lookup uses are forgotten first. */
    private static final int MAX_FRAMES = 2000;

    private static final int MAX_NAME_CHARS = 200;
    private static final int MAX_DEPTH = 100;

    /** The time that the fixed transforms get, from the first moving one, before the URDF stands in for them. */
    private static final double STATIC_TF_TIMEOUT_SECONDS = 2;

    private static final double JOINT_TOLERANCE_METRES = 0.001;
    private static final double JOINT_TOLERANCE_RADIANS = 0.01;

    private record Link(String parent, Pose parentFromChild, boolean fixed) {}

    private final Map<String, TimedValue<Link>> links = new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);
    /** The URDF's fixed joints by their child frames. */
    private final Map<String, Joint> urdf;

    private final Set<String> framesFromUrdf = new TreeSet<>();
    private final RosProfile.Tf topics;
    private final double timeout;
    private double firstMovedAt = Double.POSITIVE_INFINITY;

    TfTree(RosProfile.Tf topics, List<Joint> urdfJoints, double timeout) {
        this.topics = topics;
        this.timeout = timeout;
        this.urdf = urdfJoints.stream()
                .filter(joint -> joint.kind() == Joint.Kind.FIXED)
                .collect(Collectors.toMap(Joint::child, joint -> joint));
    }

    /**
     * Takes all transforms that are sound, and then throws if one did not name its frames.
     *
     * @return for each frame whose numbers were unusable, why
     */
    Map<String, String> accept(JsonNode message, boolean fixed, double now) throws BadMessageException {
        if (!message.path("transforms").isArray()) {
            throw new BadMessageException("it has no transforms");
        }
        if (!fixed) {
            firstMovedAt = Math.min(firstMovedAt, now);
        }
        Map<String, String> unusable = new LinkedHashMap<>();
        BadMessageException refusal = null;
        for (JsonNode transform : message.path("transforms")) {
            String child = null;
            try {
                String parent = frame(transform.path("header").path("frame_id"));
                child = frame(transform.path("child_frame_id"));
                add(parent, child, transform, fixed, now);
            } catch (BadMessageException e) {
                if (child == null) {
                    refusal = e;
                } else {
                    unusable.put(child, e.reason());
                }
            }
        }
        if (refusal != null) {
            throw refusal;
        }
        return unusable;
    }

    /** Whether the way from the base to the tool, as far as it is known, takes this frame's transform. */
    boolean liesBetween(String frame, String base, String tool) {
        List<String> baseLine = ancestry(base, /* useUrdf= */ true);
        List<String> toolLine = ancestry(tool, /* useUrdf= */ true);
        return toolLine.contains(frame)
                ? !baseLine.contains(frame)
                : baseLine.contains(frame) && !Collections.disjoint(baseLine, toolLine);
    }

    /** The value that a joint's transform stands for, if the URDF can explain it. Of angles, the one closest to {@code near}. */
    Optional<TimedValue<Double>> valueOf(Joint joint, double near) {
        TimedValue<Link> link = links.get(joint.child());
        if (link == null || !link.value().parent().equals(joint.parent())) {
            return Optional.empty();
        }
        Pose reported = link.value().parentFromChild();
        Pose change = joint.parentFromChild(near).inverse().times(reported);
        Vec3 motion = joint.kind() == Joint.Kind.PRISMATIC
                ? change.position()
                : change.rotation().toVector();
        double value = near + motion.dot(joint.axis());
        return joint.parentFromChild(value).isNear(reported, JOINT_TOLERANCE_METRES, JOINT_TOLERANCE_RADIANS)
                ? Optional.of(link.with(value))
                : Optional.empty();
    }

    /** Those that a lookup has taken from the URDF unasked, and that TF has not given since. */
    Set<String> framesFromUrdf() {
        return Collections.unmodifiableSet(framesFromUrdf);
    }

    /** Only the transforms between the two frames have to be fresh, not those above them. */
    Pose lookUp(String base, String frame, double now) throws PoseUnknownException {
        boolean useUrdf = now - firstMovedAt >= STATIC_TF_TIMEOUT_SECONDS;
        List<String> baseLine = ancestry(base, useUrdf);
        List<String> frameLine = ancestry(frame, useUrdf);
        String shared = frameLine.stream()
                .filter(baseLine::contains)
                .findFirst()
                .orElseThrow(
                        () -> new PoseUnknownException(topics.moving() + " and " + topics.fixed() + " do not lead from "
                                + base + " to " + frame + "; check the robot's nodes, and the frames in the profile"));
        return compose(baseLine, shared, now).inverse().times(compose(frameLine, shared, now));
    }

    private void add(String parent, String child, JsonNode transform, boolean fixed, double now)
            throws BadMessageException {
        Joint overriding = urdf.get(child);
        Pose pose = overriding != null
                        && overriding.parent().equals(parent)
                        && topics.fixedByUrdf().contains(overriding)
                ? overriding.origin()
                : RosMessages.pose(transform.at("/transform/translation"), transform.at("/transform/rotation"));
        framesFromUrdf.remove(child);
        Link link = new Link(parent, pose, fixed);
        TimedValue<Link> known = links.get(child);
        if (known == null || fixed) {
            links.put(child, new TimedValue<>(link, RosMessages.stamp(transform), now));
        } else {
            known.update(link, RosMessages.stamp(transform), now);
        }
        if (links.size() > MAX_FRAMES) {
            links.remove(links.keySet().iterator().next());
        }
    }

    /** The frame, its parent, and so on. */
    private List<String> ancestry(String frame, boolean useUrdf) {
        List<String> line = new ArrayList<>();
        for (String next = frame; next != null && line.size() < MAX_DEPTH; next = parentOf(next, useUrdf)) {
            line.add(next);
        }
        return line;
    }

    private @Nullable String parentOf(String frame, boolean useUrdf) {
        TimedValue<Link> link = links.get(frame);
        if (link != null) {
            return link.value().parent();
        }
        Joint joint = urdf.get(frame);
        return joint != null && (useUrdf || topics.fixedByUrdf().contains(joint)) ? joint.parent() : null;
    }

    private Pose compose(List<String> line, String top, double now) throws PoseUnknownException {
        Pose topFromFrame = Pose.IDENTITY;
        for (String frame : line.subList(0, line.indexOf(top))) {
            topFromFrame = parentFrom(frame, now).times(topFromFrame);
        }
        return topFromFrame;
    }

    private Pose parentFrom(String frame, double now) throws PoseUnknownException {
        TimedValue<Link> link = links.get(frame);
        if (link == null) {
            Joint joint = requireNonNull(urdf.get(frame));
            if (!topics.fixedByUrdf().contains(joint)) {
                framesFromUrdf.add(frame);
            }
            return joint.origin();
        }
        if (!link.value().fixed() && link.age(now) > timeout) {
            throw PoseUnknownException.stale(frame, topics.moving(), timeout);
        }
        return link.value().parentFromChild();
    }

    private static String frame(JsonNode name) throws BadMessageException {
        if (!name.isTextual() || name.asText().isEmpty() || name.asText().length() > MAX_NAME_CHARS) {
            throw new BadMessageException("a transform must name its two frames");
        }
        // As in tf2, a leading slash means nothing.
        return name.asText().startsWith("/") ? name.asText().substring(1) : name.asText();
    }
}

package dev.teleopd.learning.motion;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.control.Pose2d;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Trajectory;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Range;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import java.util.ArrayList;
import java.util.List;

/** A clip on disk: JSON with a version, a rate, the action's names, and a row of numbers for each frame. */
final class ClipFile {
    /** Motions are kept in memory. At 30 fps this is half an hour. */
    static final int MAX_FRAMES = 54_000;

    private static final int VERSION = 1;

    private ClipFile() {}

    static String write(Trajectory clip, FeatureLayout layout) {
        ObjectNode root = Json.object().put("version", VERSION).put("fps", Math.round(1 / clip.period()));
        layout.actionNames().forEach(root.putArray("names")::add);
        ArrayNode frames = root.putArray("frames");
        Pose2d origin = clip.steps().get(0).place().orElse(Pose2d.ORIGIN);
        for (Setpoint step : clip.steps()) {
            ArrayNode frame = frames.addArray();
            for (float value : FeatureLayout.flatten(layout.encode(step, origin))) {
                frame.add(value);
            }
        }
        return root.toString().replace("],[", "],\n[") + "\n";
    }

    static Trajectory read(String text, RobotProfile profile) throws BadMessageException {
        JsonNode root = Json.parse(text);
        double version = Json.number(root.path("version"), "version");
        if (version != VERSION) {
            throw new BadMessageException(
                    "its version is " + Text.number(version) + ", but this teleopd reads version " + VERSION);
        }
        checkFrameLimit(root.path("frames").size());
        List<String> names = new ArrayList<>();
        root.path("names").forEach(name -> names.add(name.asText()));
        List<float[]> rows = new ArrayList<>();
        for (JsonNode frame : root.path("frames")) {
            rows.add(FeatureLayout.floats(Json.numbers(frame, names.size(), "frame " + rows.size())));
        }
        return trajectory(Json.number(root.path("fps"), "fps"), names, rows, profile);
    }

    static void checkFrameLimit(int frames) throws BadMessageException {
        if (frames > MAX_FRAMES) {
            throw new BadMessageException("all motions together may have " + MAX_FRAMES + " frames; remove some");
        }
    }

    /** The names say which layout the rows have. */
    static Trajectory trajectory(double fps, List<String> names, List<float[]> rows, RobotProfile profile)
            throws BadMessageException {
        if (!new Range(1, 1000).contains(fps)) {
            throw new BadMessageException("fps must be from 1 to 1000");
        }
        if (names.isEmpty() || rows.isEmpty()) {
            throw new BadMessageException("it has no names or no frames");
        }
        checkFrameLimit(rows.size());
        FeatureLayout layout = FeatureLayout.ofStored(profile, List.of(), names);
        return layout.trajectory(1 / fps, layout.decode(names, rows));
    }
}

package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.support.Json;
import java.util.List;
import java.util.Map;

/** Messages as a robot's nodes publish them. */
final class Published {
    private Published() {}

    static ObjectNode transform(String parent, String child, Pose pose, long stamp) {
        ObjectNode transform = header(parent, stamp).put("child_frame_id", child);
        transform
                .putObject("transform")
                .setAll(Map.of("translation", xyz(pose.position()), "rotation", quaternion(pose.rotation())));
        return transform;
    }

    static ObjectNode transforms(List<ObjectNode> transforms) {
        ObjectNode message = Json.object();
        message.putArray("transforms").addAll(transforms);
        return message;
    }

    static ObjectNode joints(Map<String, Double> positions, long stamp) {
        ObjectNode message = header("", stamp);
        positions.keySet().forEach(message.putArray("name")::add);
        positions.values().forEach(message.putArray("position")::add);
        return message;
    }

    static ObjectNode reference(Map<String, Double> positions, long stamp) {
        ObjectNode message = header("", stamp);
        positions.keySet().forEach(message.putArray("joint_names")::add);
        positions.values().forEach(message.putObject("reference").putArray("positions")::add);
        return message;
    }

    static ObjectNode odometry(Pose pose, double linear, double angular, long stamp) {
        ObjectNode message = header("odom", stamp).put("child_frame_id", "base_link");
        message.withObject("/pose/pose")
                .setAll(Map.of("position", xyz(pose.position()), "orientation", quaternion(pose.rotation())));
        message.withObject("/twist/twist")
                .setAll(Map.of("linear", xyz(Vec3.X.times(linear)), "angular", xyz(Vec3.Z.times(angular))));
        return message;
    }

    static ObjectNode image(String encoding, int width, int height, int step, byte[] data) {
        return header("camera", 0)
                .put("height", height)
                .put("width", width)
                .put("encoding", encoding)
                .put("is_bigendian", 0)
                .put("step", step)
                .put("data", data);
    }

    static ObjectNode compressed(String format, byte[] data) {
        return header("camera", 0).put("format", format).put("data", data);
    }

    static ObjectNode text(String text) {
        return Json.object().put("data", text);
    }

    private static ObjectNode header(String frame, long stamp) {
        ObjectNode message = Json.object();
        message.putObject("header")
                .put("frame_id", frame)
                .putObject("stamp")
                .put("sec", stamp / 1_000_000_000)
                .put("nanosec", stamp % 1_000_000_000);
        return message;
    }

    private static ObjectNode xyz(Vec3 vector) {
        return Json.object().put("x", vector.x()).put("y", vector.y()).put("z", vector.z());
    }

    private static ObjectNode quaternion(Rotation turn) {
        return xyz(new Vec3(turn.x(), turn.y(), turn.z())).put("w", turn.w());
    }
}

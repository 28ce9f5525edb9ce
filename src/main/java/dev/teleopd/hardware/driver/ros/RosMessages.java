package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** ROS 2 messages as rosbridge spells them, and its operations. One unknown field makes it reject a message. */
final class RosMessages {
    private static final long NANOS = 1_000_000_000;
    /** Beyond any map; it keeps products of poses finite. */
    private static final double MAX_METRES = 1e8;

    private RosMessages() {}

    static ObjectNode advertise(String topic, RosMessageType kind) {
        return operation("advertise", topic).put("type", kind.fullName());
    }

    static ObjectNode subscribe(String topic) {
        return operation("subscribe", topic);
    }

    /** For a subscription's {@code qos}. A rosbridge that does not know the field ignores it. */
    static ObjectNode reliable(boolean retained, int depth) {
        return Json.object()
                .put("history", "keep_last")
                .put("depth", depth)
                .put("reliability", "reliable")
                .put("durability", retained ? "transient_local" : "volatile");
    }

    static ObjectNode getParameter(String node, String name) {
        ObjectNode call = Json.object().put("op", "call_service").put("service", node + "/get_parameters");
        call.putObject("args").putArray("names").add(name);
        return call;
    }

    static ObjectNode unsubscribe(String topic) {
        return operation("unsubscribe", topic);
    }

    static ObjectNode publish(String topic, ObjectNode message) {
        return operation("publish", topic).set("msg", message);
    }

    static ObjectNode poseStamped(String frame, Pose pose) {
        ObjectNode message = stamped(frame);
        ObjectNode body = message.putObject("pose");
        body.set("position", vector(pose.position()));
        Rotation turn = pose.rotation();
        body.set("orientation", vector(new Vec3(turn.x(), turn.y(), turn.z())).put("w", turn.w()));
        return message;
    }

    static ObjectNode twist(RosMessageType kind, String frame, RobotCommand.Base velocity) {
        ObjectNode twist = Json.object();
        twist.set("linear", vector(new Vec3(velocity.linear(), velocity.lateral(), 0)));
        twist.set("angular", vector(new Vec3(0, 0, velocity.angular())));
        return kind == RosMessageType.TWIST_STAMPED ? stamped(frame).set("twist", twist) : twist;
    }

    /** {@code positions} are in the order of the topic's names. */
    static ObjectNode joints(RosProfile.JointTopic topic, List<Double> positions) {
        ArrayNode names = Json.object().arrayNode();
        topic.names().forEach(names::add);
        ArrayNode values = Json.object().arrayNode();
        positions.forEach(values::add);
        return switch (topic.kind()) {
            case JOINT_COMMAND -> stamped("").setAll(Map.of("name", names, "position_cmd", values));
            case JOINT_STATE -> stamped("").setAll(Map.of("name", names, "position", values));
            case JOINT_TRAJECTORY -> trajectory(names, values, topic.seconds());
            case FLOAT64_MULTI_ARRAY -> Json.object().set("data", values);
            default -> throw new IllegalArgumentException(topic.kind() + " holds no joint positions");
        };
    }

    /** {@code translation} or {@code position}, with {@code rotation} or {@code orientation}. */
    static Pose pose(JsonNode position, JsonNode rotation) throws BadMessageException {
        ObjectNode plain = Json.object();
        Stream.of("x", "y", "z").map(position::get).forEach(plain.putArray("p")::add);
        Stream.of("w", "x", "y", "z").map(rotation::get).forEach(plain.putArray("q")::add);
        double[] q = Json.numbers(plain.path("q"), 4, "a rotation");
        if (Math.abs(Arrays.stream(q).map(value -> value * value).sum() - 1) > 0.1) {
            throw new BadMessageException("a rotation must be a unit quaternion");
        }
        Vec3 place = Vec3.of(Json.numbers(plain.path("p"), 3, "a position"), 0);
        if (place.norm() > MAX_METRES) {
            throw new BadMessageException("a position must be in metres");
        }
        return new Pose(place, new Rotation(q[0], q[1], q[2], q[3]));
    }

    /** In nanoseconds; zero if the publisher sets none. */
    static long stamp(JsonNode message) {
        JsonNode stamp = message.path("header").path("stamp");
        return stamp.path("sec").asLong() * NANOS + stamp.path("nanosec").asLong();
    }

    private static ObjectNode trajectory(ArrayNode names, ArrayNode positions, double seconds) {
        ObjectNode message = Json.object();
        // Zero means "from now". With rosbridge's own stamp, a controller rejects a point that is past on arrival.
        message.putObject("header").set("stamp", time(0));
        message.set("joint_names", names);
        message.putArray("points").addObject().setAll(Map.of("positions", positions, "time_from_start", time(seconds)));
        return message;
    }

    /** rosbridge stamps a header that has no stamp, so the clocks of the two machines need not agree. */
    private static ObjectNode stamped(String frame) {
        ObjectNode message = Json.object();
        message.putObject("header").put("frame_id", frame);
        return message;
    }

    private static ObjectNode time(double seconds) {
        long nanos = Math.round(seconds * NANOS);
        return Json.object().put("sec", nanos / NANOS).put("nanosec", nanos % NANOS);
    }

    private static ObjectNode vector(Vec3 vector) {
        return Json.object().put("x", vector.x()).put("y", vector.y()).put("z", vector.z());
    }

    private static ObjectNode operation(String name, String topic) {
        return Json.object().put("op", name).put("topic", topic);
    }
}

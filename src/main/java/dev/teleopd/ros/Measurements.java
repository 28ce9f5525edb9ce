package dev.teleopd.ros;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.profile.RobotProfile;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.BadMessage;
import dev.teleopd.support.Json;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts a robot's state together from messages that each hold a part of it. One lasts for one connection. */
final class Measurements {
    private static final double LARGEST_POSITION = 1e8;

    private final RosProfile ros;
    private final RobotProfile profile;
    private final double timeout;
    private final Optional<TfTree> frames;
    private final Set<String> jointNames;
    private final Map<String, Reading<Double>> joints = new HashMap<>();
    private @Nullable Reading<RobotState.Base> base;

    Measurements(RosProfile ros, RobotProfile profile) {
        this.ros = ros;
        this.profile = profile;
        this.timeout = profile.limits().robotTimeout();
        this.frames = ros.tf().map(topics -> new TfTree(topics, timeout));
        this.jointNames = profile.tree().joints().stream().map(Joint::name).collect(Collectors.toSet());
    }

    /** What to subscribe to. */
    Map<String, Kind> topics() {
        Map<String, Kind> topics = new LinkedHashMap<>();
        ros.tf().ifPresent(tf -> {
            topics.put(tf.fixed(), Kind.TF_MESSAGE);
            topics.put(tf.moving(), Kind.TF_MESSAGE);
        });
        topics.put(ros.jointStates(), Kind.JOINT_STATE);
        ros.odometry().ifPresent(topic -> topics.put(topic, Kind.ODOMETRY));
        return topics;
    }

    /** Takes a message of one of the {@link #topics}. */
    void accept(String topic, JsonNode message, double now) throws BadMessage {
        if (topic.equals(ros.jointStates())) {
            acceptJoints(message, now);
        } else if (ros.odometry().filter(topic::equals).isPresent()) {
            acceptOdometry(message, now);
        } else {
            frames.orElseThrow()
                    .accept(message, topic.equals(ros.tf().orElseThrow().fixed()), now);
        }
    }

    /** Whatever is older than the profile's {@code robot_timeout} is left out; for an arm, that is a fault. */
    RobotState state(double now) throws Unknown {
        Map<String, Double> fresh = new HashMap<>();
        joints.forEach((name, reading) -> {
            if (reading.age(now) <= timeout) {
                fresh.put(name, reading.value());
            }
        });
        RobotState state = RobotState.EMPTY.withJoints(fresh);
        for (Map.Entry<Side, RosProfile.Arm> arm : ros.arms().entrySet()) {
            state = state.withTool(arm.getKey(), tool(arm.getKey(), arm.getValue(), now));
        }
        if (profile.head().isPresent()) {
            Double pan = fresh.get(profile.head().get().panJoint());
            Double tilt = fresh.get(profile.head().get().tiltJoint());
            state = pan == null || tilt == null ? state : state.withHead(pan, tilt);
        }
        if (base != null && base.age(now) <= timeout) {
            RobotState.Base wheels = base.value();
            state = state.withBase(wheels.linear(), wheels.angular(), wheels.x(), wheels.y(), wheels.yaw());
        }
        return profile.complete(state);
    }

    private Pose tool(Side side, RosProfile.Arm arm, double now) throws Unknown {
        if (frames.isPresent()) {
            return frames.get().lookUp(ros.baseFrame(), arm.toolFrame(), now);
        }
        List<Joint> chain = profile.arm(side).chain().movingJoints();
        double[] values = new double[chain.size()];
        for (int i = 0; i < values.length; i++) {
            String name = chain.get(i).name();
            Reading<Double> reading = joints.get(name);
            if (reading == null) {
                throw new Unknown(ros.jointStates() + " has not named " + name
                        + "; check the robot's nodes, and the profile's URDF");
            }
            if (reading.age(now) > timeout) {
                throw Unknown.stale(name, ros.jointStates(), timeout);
            }
            values[i] = reading.value();
        }
        return profile.toolPose(side, values);
    }

    /** A joint without a position is no mistake: the list may be empty, and NaN arrives as null. */
    private void acceptJoints(JsonNode message, double now) throws BadMessage {
        JsonNode names = message.path("name");
        JsonNode positions = message.path("position");
        if (!names.isArray() || !positions.isArray() || (!positions.isEmpty() && positions.size() != names.size())) {
            throw new BadMessage("it must have a position for each name");
        }
        long stamp = Messages.stamp(message);
        for (int i = 0; i < positions.size(); i++) {
            String name = names.get(i).asText();
            double position = positions.get(i).doubleValue();
            if (jointNames.contains(name) && positions.get(i).isNumber() && Math.abs(position) < LARGEST_POSITION) {
                joints.computeIfAbsent(name, first -> new Reading<>(position, stamp, now))
                        .update(position, stamp, now);
            }
        }
    }

    private void acceptOdometry(JsonNode message, double now) throws BadMessage {
        Pose pose = Messages.pose(message.at("/pose/pose/position"), message.at("/pose/pose/orientation"));
        Vec3 ahead = pose.rotation().apply(Vec3.X);
        RobotState.Base wheels = new RobotState.Base(
                Json.number(message.at("/twist/twist/linear/x"), "the linear velocity"),
                Json.number(message.at("/twist/twist/angular/z"), "the angular velocity"),
                pose.position().x(),
                pose.position().y(),
                Math.atan2(ahead.y(), ahead.x()));
        if (base == null) {
            base = new Reading<>(wheels, Messages.stamp(message), now);
        } else {
            base.update(wheels, Messages.stamp(message), now);
        }
    }
}

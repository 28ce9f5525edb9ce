package dev.teleopd.hardware.driver.ros;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts a robot's state together from messages that each hold a part of it. One lasts for one connection. */
final class StateAssembler {
    /** robot_state_publisher gives each joint's transform twenty times a second. */
    private static final double MAX_TF_AGE_SECONDS = 0.15;
    /** In metres or radians. A joint that differs by more is moving fast, or is another in the robot's own URDF. */
    private static final double MAX_TF_DIFFERENCE = 0.01;

    private final RosProfile ros;
    private final RobotProfile profile;
    private final double timeout;
    private final Optional<TfTree> frames;
    private final Map<String, Joint> urdfJoints;
    private final Set<String> armJoints = new HashSet<>();
    /** Those of the arms, the grippers and the head. */
    private final Set<String> drivenJoints = new HashSet<>();

    private final JointReadings joints;
    private final JointReadings targets;
    private final JointThrottle throttle = new JointThrottle();
    /** Those of the newest message of joint states. */
    private Set<String> lastNamed = Set.of();

    private record Odometry(RobotState.Base wheels, double lateral) {}

    private @Nullable TimedValue<Odometry> base;

    StateAssembler(RosProfile ros, RobotProfile profile) {
        this.ros = ros;
        this.profile = profile;
        this.timeout = profile.limits().robotTimeout();
        this.frames = ros.tf().map(topics -> new TfTree(topics, profile.tree().joints(), timeout));
        this.urdfJoints = profile.tree().joints().stream().collect(Collectors.toMap(Joint::name, joint -> joint));
        this.joints = new JointReadings(urdfJoints.keySet(), timeout);
        this.targets = new JointReadings(urdfJoints.keySet(), timeout);
        profile.arms().values().forEach(arm -> {
            arm.chain().movingJoints().forEach(joint -> armJoints.add(joint.name()));
            drivenJoints.add(arm.gripper().joint());
        });
        drivenJoints.addAll(armJoints);
        profile.head().ifPresent(head -> drivenJoints.addAll(List.of(head.panJoint(), head.tiltJoint())));
        drivenJoints.retainAll(urdfJoints.keySet());
    }

    /**
     * Takes a message of one of the profile's state topics, less its unusable values.
     *
     * @return what was wrong, if an arm's pose depends on such a value
     */
    Optional<String> accept(String topic, JsonNode message, double now) throws BadMessageException {
        if (topic.equals(ros.jointStates())) {
            return acceptJoints(message, now);
        }
        if (ros.odometry().filter(topic::equals).isPresent()) {
            acceptOdometry(message, now);
        } else if (ros.controllerStates().contains(topic)) {
            acceptTargets(message, now);
        } else {
            return acceptTransforms(topic, message, now);
        }
        return Optional.empty();
    }

    /** Whether rosbridge may drop joint states now; see {@link JointThrottle}. */
    boolean mayThrottleJoints(double now) {
        if (throttle.isOn()) {
            disableThrottleIfUnsafe(now);
        }
        return throttle.isOn();
    }

    /** The frames that the last {@link #state} took from the URDF, because the topic of fixed transforms lacks them. */
    Set<String> framesFromUrdf() {
        return frames.map(TfTree::framesFromUrdf).orElse(Set.of());
    }

    /** Whatever is older than the profile's {@code robot_timeout} is left out; for an arm, that is a fault. */
    RobotState state(double now) throws PoseUnknownException {
        Map<String, Double> fresh = joints.fresh(now);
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
            RobotState.Base wheels = base.value().wheels();
            state = state.withBase(wheels.linear(), wheels.angular(), wheels.x(), wheels.y(), wheels.yaw())
                    .withLateral(base.value().lateral());
        }
        Map<String, Double> held = targets.fresh(now);
        if (!held.isEmpty()) {
            state = state.withTargets(profile.complete(RobotState.EMPTY.withJoints(held)));
        }
        return profile.complete(state);
    }

    private Pose tool(Side side, RosProfile.Arm arm, double now) throws PoseUnknownException {
        if (frames.isPresent()) {
            return frames.get().lookUp(ros.baseFrame(), arm.toolFrame(), now);
        }
        List<Joint> chain = profile.arm(side).chain().movingJoints();
        double[] values = new double[chain.size()];
        for (int i = 0; i < values.length; i++) {
            String name = chain.get(i).name();
            TimedValue<Double> reading = joints.get(name)
                    .orElseThrow(() -> new PoseUnknownException(ros.jointStates() + " has not given " + name
                            + "; check the robot's nodes, and the profile's URDF"));
            if (reading.age(now) > timeout) {
                throw PoseUnknownException.stale(name, ros.jointStates(), timeout);
            }
            values[i] = reading.value();
        }
        return profile.toolPose(side, values);
    }

    private Optional<String> acceptJoints(JsonNode message, double now) throws BadMessageException {
        Map<String, Boolean> usable =
                joints.accept(message.path("name"), message.path("position"), RosMessages.stamp(message), now);
        lastNamed = usable.keySet();
        disableThrottleIfUnsafe(now);
        throttle.count(now);
        return usable.entrySet().stream()
                .filter(joint -> !joint.getValue() && frames.isEmpty() && armJoints.contains(joint.getKey()))
                .findFirst()
                .map(joint -> joint.getKey() + " on " + ros.jointStates() + " is not a finite position");
    }

    /** A message can be spared if the next one names the same joints, or if TF tells of those that it does not. */
    private void disableThrottleIfUnsafe(double now) {
        boolean safe = joints.names().containsAll(drivenJoints)
                && joints.names().stream().allMatch(name -> lastNamed.contains(name) || isInTf(name, now));
        if (!safe) {
            throttle.disable(now);
        }
    }

    private boolean isInTf(String name, double now) {
        double reported = joints.get(name).orElseThrow().value();
        return frames.flatMap(tree -> tree.valueOf(requireNonNull(urdfJoints.get(name)), reported))
                .filter(value -> value.age(now) <= MAX_TF_AGE_SECONDS)
                .filter(value -> throttle.isOn() || Math.abs(value.value() - reported) <= MAX_TF_DIFFERENCE)
                .isPresent();
    }

    private Optional<String> acceptTransforms(String topic, JsonNode message, double now) throws BadMessageException {
        TfTree tree = frames.orElseThrow();
        Map<String, String> unusable =
                tree.accept(message, topic.equals(ros.tf().orElseThrow().fixed()), now);
        if (throttle.isOn()) {
            joints.updateFromTf(tree, urdfJoints.values());
        }
        return unusable.entrySet().stream()
                .filter(frame -> ros.arms().values().stream()
                        .anyMatch(arm -> tree.liesBetween(frame.getKey(), ros.baseFrame(), arm.toolFrame())))
                .findFirst()
                .map(frame -> frame.getKey() + " on " + topic + " is unusable: " + frame.getValue());
    }

    /** Humble's older topic has both fields, and fills only {@code desired}. */
    private void acceptTargets(JsonNode message, double now) throws BadMessageException {
        JsonNode reference = message.at("/reference/positions");
        JsonNode desired = message.at("/desired/positions");
        targets.accept(
                message.path("joint_names"),
                reference.isEmpty() && desired.isArray() ? desired : reference,
                RosMessages.stamp(message),
                now);
    }

    private void acceptOdometry(JsonNode message, double now) throws BadMessageException {
        // The height is not used, so it may be unknown.
        ObjectNode place = Json.object().put("z", 0);
        List.of("x", "y")
                .forEach(axis ->
                        place.set(axis, message.at("/pose/pose/position").get(axis)));
        Pose pose = RosMessages.pose(place, message.at("/pose/pose/orientation"));
        Vec3 ahead = pose.rotation().apply(Vec3.X);
        RobotState.Base wheels = new RobotState.Base(
                Json.number(message.at("/twist/twist/linear/x"), "the linear velocity"),
                Json.number(message.at("/twist/twist/angular/z"), "the angular velocity"),
                pose.position().x(),
                pose.position().y(),
                Math.atan2(ahead.y(), ahead.x()));
        Odometry odometry = new Odometry(
                wheels,
                profile.movesSideways()
                        ? Json.number(message.at("/twist/twist/linear/y"), "the sideways velocity")
                        : 0);
        if (base == null) {
            base = new TimedValue<>(odometry, RosMessages.stamp(message), now);
        } else {
            base.update(odometry, RosMessages.stamp(message), now);
        }
    }
}

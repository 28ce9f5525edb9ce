package dev.teleopd.robot;

import dev.teleopd.geometry.Pose;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One immutable measurement of the robot. Start from {@link #EMPTY}; every arm of the profile needs its tool pose or its joints. The
 * rest is optional: recordings and policies use it, and take the last command where it is missing.
 */
public final class RobotState {
    public static final RobotState EMPTY = new RobotState(Map.of(), Map.of(), null, null, 0, Map.of(), null);

    /** In radians. Positive pan looks right, positive tilt looks down. */
    public record Head(double pan, double tilt) {}

    /** Velocities forward and turning left, and the pose in the odometry's frame, in metres, radians and seconds. */
    public record Base(double linear, double angular, double x, double y, double yaw) {}

    private final Map<Side, Pose> tools;
    private final Map<Side, Double> grippers;
    private final @Nullable Head head;
    private final @Nullable Base base;
    private final double lateral;
    private final Map<String, Double> joints;
    private final @Nullable RobotState targets;

    private RobotState(
            Map<Side, Pose> tools,
            Map<Side, Double> grippers,
            @Nullable Head head,
            @Nullable Base base,
            double lateral,
            Map<String, Double> joints,
            @Nullable RobotState targets) {
        this.tools = tools;
        this.grippers = grippers;
        this.head = head;
        this.base = base;
        this.lateral = lateral;
        this.joints = joints;
        this.targets = targets;
    }

    public RobotState withTool(Side side, Pose baseFromTool) {
        return new RobotState(with(tools, side, baseFromTool), grippers, head, base, lateral, joints, targets);
    }

    /** With it, the first gripper key starts from the true opening instead of from fully open. */
    public RobotState withGripper(Side side, double openingMetres) {
        requireFinite("a gripper's opening", openingMetres);
        return new RobotState(tools, with(grippers, side, openingMetres), head, base, lateral, joints, targets);
    }

    public RobotState withHead(double pan, double tilt) {
        requireFinite("the head's angles", pan, tilt);
        return new RobotState(tools, grippers, new Head(pan, tilt), base, lateral, joints, targets);
    }

    /** See {@link Base}. */
    public RobotState withBase(double linear, double angular, double x, double y, double yaw) {
        requireFinite("the base's velocity and pose", linear, angular, x, y, yaw);
        return new RobotState(tools, grippers, head, new Base(linear, angular, x, y, yaw), lateral, joints, targets);
    }

    /** The base's velocity to its left, where it can move sideways. It counts together with {@link #withBase}. */
    public RobotState withLateral(double metresPerSecond) {
        requireFinite("the base's sideways velocity", metresPerSecond);
        return new RobotState(tools, grippers, head, base, metresPerSecond, joints, targets);
    }

    /** By their names in the URDF, in metres and radians. They replace those given before. */
    public RobotState withJoints(Map<String, Double> values) {
        values.values().forEach(value -> requireFinite("a joint's value", value));
        return new RobotState(tools, grippers, head, base, lateral, Map.copyOf(values), targets);
    }

    /**
     * What the robot's own controllers are holding or moving to, as a state with any of tools, joints and grippers. An arm
     * under load rests off its target, and with this teleopd knows by how much. Leave out an arm whose motors are off.
     */
    public RobotState withTargets(RobotState held) {
        return new RobotState(tools, grippers, head, base, lateral, joints, held);
    }

    public Optional<Pose> tool(Side side) {
        return Optional.ofNullable(tools.get(side));
    }

    public Optional<Double> gripper(Side side) {
        return Optional.ofNullable(grippers.get(side));
    }

    public Optional<Head> head() {
        return Optional.ofNullable(head);
    }

    public Optional<Base> base() {
        return Optional.ofNullable(base);
    }

    /** Zero where the robot reports none. */
    public double lateral() {
        return lateral;
    }

    public Map<String, Double> joints() {
        return joints;
    }

    /** {@link #EMPTY} where the robot reports none. */
    public RobotState targets() {
        return targets == null ? EMPTY : targets;
    }

    private static void requireFinite(String what, double... values) {
        if (!Arrays.stream(values).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException(what + " must be finite");
        }
    }

    private static <T> Map<Side, T> with(Map<Side, T> values, Side side, T value) {
        Map<Side, T> copy = new EnumMap<>(Side.class);
        copy.putAll(values);
        copy.put(side, value);
        return copy;
    }
}

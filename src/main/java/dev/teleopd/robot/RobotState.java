package dev.teleopd.robot;

import dev.teleopd.geometry.Pose;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/** One immutable measurement of the robot. Start from {@link #EMPTY}; every arm of the profile needs its tool pose. */
public final class RobotState {
    public static final RobotState EMPTY = new RobotState(Map.of(), Map.of());

    private final Map<Side, Pose> tools;
    private final Map<Side, Double> grippers;

    private RobotState(Map<Side, Pose> tools, Map<Side, Double> grippers) {
        this.tools = tools;
        this.grippers = grippers;
    }

    public RobotState withTool(Side side, Pose baseFromTool) {
        return new RobotState(with(tools, side, baseFromTool), grippers);
    }

    /** Optional. With it, the first gripper key starts from the true opening instead of from fully open. */
    public RobotState withGripper(Side side, double openingMetres) {
        if (!Double.isFinite(openingMetres)) {
            throw new IllegalArgumentException("a gripper's opening must be finite");
        }
        return new RobotState(tools, with(grippers, side, openingMetres));
    }

    public Optional<Pose> tool(Side side) {
        return Optional.ofNullable(tools.get(side));
    }

    public Optional<Double> gripper(Side side) {
        return Optional.ofNullable(grippers.get(side));
    }

    private static <T> Map<Side, T> with(Map<Side, T> values, Side side, T value) {
        Map<Side, T> copy = new EnumMap<>(Side.class);
        copy.putAll(values);
        copy.put(side, value);
        return copy;
    }
}

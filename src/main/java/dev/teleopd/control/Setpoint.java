package dev.teleopd.control;

import static java.util.Objects.requireNonNull;

import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.Side;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What is asked of the whole robot at one instant. A part that is left out holds.
 *
 * @param joints of some or all of the arms in {@code tools}, root first. An arm that takes joint targets follows these
 * @param grippers openings in metres
 * @param place where the base should be, in the frame of {@link Status#sent}
 */
public record Setpoint(
        Map<Side, Pose> tools,
        Map<Side, List<Double>> joints,
        Map<Side, Double> grippers,
        Optional<RobotCommand.Head> head,
        Optional<RobotCommand.Base> base,
        Optional<Pose2d> place) {
    static final Setpoint HOLD = ofTools(Map.of());

    public Setpoint(
            Map<Side, Pose> tools,
            Map<Side, Double> grippers,
            Optional<RobotCommand.Head> head,
            Optional<RobotCommand.Base> base,
            Optional<Pose2d> place) {
        this(tools, Map.of(), grippers, head, base, place);
    }

    public Setpoint withJoints(Map<Side, List<Double>> values) {
        return new Setpoint(tools, values, grippers, head, base, place);
    }

    /** None if the arm has only a pose. */
    public List<Double> joints(Side side) {
        return joints.getOrDefault(side, List.of());
    }

    static Setpoint ofTools(Map<Side, Pose> tools) {
        return new Setpoint(tools, Map.of(), Optional.empty(), Optional.empty(), Optional.empty());
    }

    /** Whether it differs from one with the same parts by no more than a resting hand trembles. */
    public boolean isNear(Setpoint other) {
        return tools.entrySet().stream()
                        .allMatch(tool ->
                                tool.getValue().isNear(requireNonNull(other.tools.get(tool.getKey())), 0.002, 0.01))
                && joints.keySet().stream()
                        .allMatch(side -> IntStream.range(0, other.joints(side).size())
                                .allMatch(i -> Math.abs(joints(side).get(i)
                                                - other.joints(side).get(i))
                                        < 0.01))
                && grippers.entrySet().stream()
                        .allMatch(opening ->
                                Math.abs(opening.getValue() - requireNonNull(other.grippers.get(opening.getKey())))
                                        < 0.001)
                && head.equals(other.head)
                && base.equals(other.base)
                && place.equals(other.place);
    }

    Setpoint withoutBase() {
        return new Setpoint(tools, joints, grippers, head, Optional.empty(), Optional.empty());
    }

    /** A share of the way to a setpoint with the same parts. */
    Setpoint toward(Setpoint next, double share) {
        Map<Side, Pose> poses = new EnumMap<>(Side.class);
        tools.forEach((side, from) -> {
            Pose to = next.tools.getOrDefault(side, from);
            poses.put(side, from.toward(to, share * from.distanceTo(to), share * from.angleTo(to)));
        });
        Map<Side, List<Double>> values = new EnumMap<>(Side.class);
        joints.forEach((side, from) -> values.put(
                side,
                IntStream.range(0, from.size())
                        .mapToObj(i -> mix(
                                from.get(i),
                                next.joints.getOrDefault(side, from).get(i),
                                share))
                        .toList()));
        Map<Side, Double> openings = new EnumMap<>(Side.class);
        grippers.forEach((side, from) -> openings.put(side, mix(from, next.grippers.getOrDefault(side, from), share)));
        return new Setpoint(
                poses,
                values,
                openings,
                head.flatMap(from -> next.head.map(to ->
                        new RobotCommand.Head(mix(from.pan(), to.pan(), share), mix(from.tilt(), to.tilt(), share)))),
                base.flatMap(from -> next.base.map(to -> new RobotCommand.Base(
                        mix(from.linear(), to.linear(), share),
                        mix(from.lateral(), to.lateral(), share),
                        mix(from.angular(), to.angular(), share)))),
                place.flatMap(from -> next.place.map(to -> new Pose2d(
                        mix(from.x(), to.x(), share),
                        mix(from.y(), to.y(), share),
                        mix(from.yaw(), to.yaw(), share)))));
    }

    private static double mix(double from, double to, double share) {
        return from + share * (to - from);
    }
}

package dev.teleopd.learning.observation;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.Pose2d;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Status;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * States and actions of one episode, or of one run of a policy. The base's position counts from where it stood at the
 * start. What the robot does not report is taken from its last command.
 */
public final class StateSampler {
    private final FeatureLayout layout;
    private final Pose2d sentOrigin;
    private final Pose2d measuredOrigin;
    private final Map<String, Double> joints = new HashMap<>();
    private double yaw;

    public StateSampler(FeatureLayout layout, Status start) {
        this.layout = layout;
        this.sentOrigin = start.sent().place().orElse(Pose2d.ORIGIN);
        this.measuredOrigin = start.measured()
                .base()
                .map(base -> new Pose2d(base.x(), base.y(), base.yaw()))
                .orElse(sentOrigin);
        this.yaw = measuredOrigin.yaw();
        layout.joints()
                .forEach(joint -> joints.put(joint, start.measured().joints().getOrDefault(joint, 0.0)));
    }

    public boolean fits(FeatureLayout other) {
        return layout.stateGroups().equals(other.stateGroups());
    }

    /** Where the positions of actions count from. */
    public Pose2d origin() {
        return sentOrigin;
    }

    public Map<String, float[]> action(Status status) {
        Setpoint sent = status.sent();
        if (layout.space() == ActionSpace.POSES) {
            return layout.encode(sent, sentOrigin);
        }
        Map<Side, List<Double>> targets = measuredJoints(status);
        // A robot that takes poses is sent no joints. Those that lead to its goal, from where it is, play back as that
        // goal.
        targets.replaceAll((side, measured) -> sent.joints(side).isEmpty()
                ? list(chain(side)
                        .inverse(
                                requireNonNull(sent.tools().get(side)),
                                measured.stream()
                                        .mapToDouble(Double::doubleValue)
                                        .toArray()))
                : sent.joints(side));
        return layout.encode(sent.withJoints(targets), sentOrigin);
    }

    /** The base must turn by less than half a turn between two calls. */
    public Map<String, float[]> state(Status status) {
        RobotState measured = status.measured();
        Setpoint sent = status.sent();
        Map<Side, Pose> tools = new EnumMap<>(sent.tools());
        tools.replaceAll((side, goal) -> measured.tool(side).orElse(goal));
        Map<Side, Double> openings = new EnumMap<>(sent.grippers());
        openings.replaceAll((side, opening) -> measured.gripper(side).orElse(opening));
        measured.base().ifPresent(base -> yaw += Math.IEEEremainder(base.yaw() - yaw, 2 * Math.PI));
        Map<Side, List<Double>> values = measuredJoints(status);
        return layout.encode(
                new Setpoint(
                        tools,
                        values,
                        openings,
                        sent.head()
                                .map(aim -> measured.head()
                                        .map(head -> new RobotCommand.Head(head.pan(), head.tilt()))
                                        .orElse(aim)),
                        sent.base()
                                .map(velocity -> measured.base()
                                        .map(base -> new RobotCommand.Base(
                                                base.linear(), measured.lateral(), base.angular()))
                                        .orElse(velocity)),
                        sent.place()
                                .map(place -> measured.base()
                                        .map(base -> new Pose2d(base.x(), base.y(), yaw))
                                        .orElse(place))),
                measured.base().isPresent() ? measuredOrigin : sentOrigin,
                joints);
    }

    /** Each arm's, if the layout has them. An endless joint is in the same turn as its target. */
    private Map<Side, List<Double>> measuredJoints(Status status) {
        joints.putAll(status.measured().joints());
        joints.keySet().retainAll(layout.joints());
        Map<Side, List<Double>> values = new EnumMap<>(Side.class);
        for (Side side :
                layout.space() == ActionSpace.JOINTS ? status.sent().tools().keySet() : Set.<Side>of()) {
            List<Double> reported = list(chain(side).valuesIn(joints).orElseThrow());
            values.put(side, layout.nearestTurns(side, reported, status.sent().joints(side)));
        }
        return values;
    }

    private Chain chain(Side side) {
        return layout.profile().arm(side).chain();
    }

    private static List<Double> list(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }
}

package dev.teleopd.control;

import dev.teleopd.control.profile.Limits;
import dev.teleopd.geometry.Box;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns one arm's goals into joint targets, for a robot without inverse kinematics of its own. */
final class JointTargets {
    /** Leaves room for the solver's own error, so that an arm can slide along a limit. */
    private static final double STRAY_METRES = 0.005;
    /** The solver never quite ends on a goal that it cannot reach. A smaller step counts as none. */
    private static final double MIN_STEP = 2e-5;

    private final Side side;
    private final Chain chain;
    private final GoalLimiter limiter;
    private final ControlOutputs outputs;
    private double @Nullable [] lastReport;
    /** Endless joints count whole turns here and in the targets, whether or not the robot's reports do. */
    private final double[] measured;

    private double[] reportedTargets;
    private double[] targets;

    JointTargets(Side side, Chain chain, GoalLimiter limiter, ControlOutputs outputs) {
        this.side = side;
        this.chain = chain;
        this.limiter = limiter;
        this.outputs = outputs;
        this.measured = new double[chain.movingJoints().size()];
        this.reportedTargets = measured.clone();
        this.targets = measured.clone();
    }

    void measure(RobotState state) {
        chain.valuesIn(state.joints()).ifPresent(values -> {
            for (int i = 0; i < values.length; i++) {
                measured[i] = lastReport == null || !joint(i).mayBeWrapped(values[i])
                        ? values[i]
                        : joint(i).nearestTurn(values[i], measured[i] + joint(i).travel(lastReport[i], values[i]));
            }
            lastReport = values;
        });
        chain.valuesIn(state.targets().joints()).ifPresent(values -> reportedTargets = values);
    }

    Chain chain() {
        return chain;
    }

    /** These three are not to be changed. */
    double[] values() {
        return targets;
    }

    double[] measured() {
        return measured;
    }

    double[] reported() {
        return reportedTargets;
    }

    /** Where the targets put the tool. */
    Pose tool() {
        return chain.forward(targets);
    }

    /** A tool that has not moved does not show an elbow that has, or a whole turn of a wrist. */
    boolean areNearMeasured(double radians) {
        return areNear(measured, radians);
    }

    void startFromReported() {
        for (int i = 0; i < targets.length; i++) {
            double target = reportedTargets[i];
            targets[i] = joint(i).mayBeWrapped(target) ? joint(i).nearestTurn(target, measured[i]) : target;
            measured[i] = joint(i).nearestTurn(measured[i], targets[i]);
        }
    }

    void startFromMeasured(Pose goal) {
        targets = chain.inverse(goal, measured);
    }

    /** One step toward the goal, no faster than the joints' speeds. True if they will come no nearer. */
    boolean step(Pose goal, Pose leadOrigin, double seconds) {
        double[] solution = chain.inverse(goal, targets);
        return areNear(solution, MIN_STEP)
                || !send(toward(solution, 1, seconds), leadOrigin)
                || areNear(solution, MIN_STEP);
    }

    /** One step toward these values: with all joints, or with the first one that keeps the tool within its limits. */
    void stepTo(double[] values, double speedShare, Pose leadOrigin, double seconds) {
        double[] all = IntStream.range(0, values.length)
                .mapToDouble(i -> joint(i).nearestTurn(values[i], targets[i]))
                .toArray();
        boolean sent = stepStraightTo(all, speedShare, leadOrigin, seconds);
        for (int i = 0; i < all.length && !sent; i++) {
            double[] one = targets.clone();
            one[i] = all[i];
            sent = stepStraightTo(one, speedShare, leadOrigin, seconds);
        }
    }

    private boolean stepStraightTo(double[] values, double speedShare, Pose leadOrigin, double seconds) {
        double[] next = toward(values, speedShare, seconds);
        return !areNear(values, MIN_STEP)
                && chain.forward(next).angleTo(leadOrigin)
                        <= Math.max(limiter.limits().turnLead(), tool().angleTo(leadOrigin))
                && send(next, leadOrigin);
    }

    /** Within the tool's speeds too: near a stretched arm the solution for a slow goal can swing it fast. */
    private double[] toward(double[] values, double speedShare, double seconds) {
        Limits limits = limiter.limits();
        double[] next = chain.toward(targets, values, seconds);
        Pose from = tool();
        Pose to = chain.forward(next);
        double needed = Math.max(from.distanceTo(to) / limits.speed(), from.angleTo(to) / limits.turnSpeed());
        double share = Math.min(1, speedShare * seconds / Math.max(needed, 1e-12));
        Arrays.setAll(next, i -> targets[i] + share * (next[i] - targets[i]));
        return next;
    }

    private boolean areNear(double[] values, double by) {
        return IntStream.range(0, targets.length).allMatch(i -> Math.abs(targets[i] - values[i]) <= by);
    }

    /** False if it may not: a straight line in the joints is a curve for the tool, which the goal's limits have not seen. */
    private boolean send(double[] next, Pose leadOrigin) {
        Vec3 from = tool().position();
        Vec3 to = chain.forward(next).position();
        Box workspace = limiter.workspace();
        double lead = limiter.limits().lead();
        if (strays(workspace.clamp(from).distanceTo(from), workspace.clamp(to).distanceTo(to))
                || strays(from.distanceTo(leadOrigin.position()) - lead, to.distanceTo(leadOrigin.position()) - lead)) {
            return false;
        }
        send(next);
        return true;
    }

    /** For values that have passed all limits. */
    void send(double[] next) {
        if (!Arrays.equals(next, targets)) {
            targets = next;
            outputs.send(new RobotCommand.Joints(side, chain.named(next)));
        }
    }

    /** Given how far beyond a limit the tool is, and would be. */
    private static boolean strays(double before, double after) {
        return after > Math.max(before + 1e-9, STRAY_METRES);
    }

    private Joint joint(int index) {
        return chain.movingJoints().get(index);
    }
}

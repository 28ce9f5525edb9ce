package dev.teleopd.control;

import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.Side;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns one arm's goals into joint targets, for a robot without inverse kinematics of its own. */
final class JointTargets {
    /** Leaves room for the solver's own error, so that an arm can slide along a limit. */
    private static final double STRAY_METRES = 0.005;

    private final Side side;
    private final Chain chain;
    private final GoalLimiter limiter;
    private final Outputs outputs;
    private double[] measured;
    /** Null while no goal is in force; the next motion then starts from the measured joints. */
    private double @Nullable [] targets;

    JointTargets(Side side, Chain chain, GoalLimiter limiter, Outputs outputs) {
        this.side = side;
        this.chain = chain;
        this.limiter = limiter;
        this.outputs = outputs;
        this.measured = new double[chain.movingJoints().size()];
    }

    void measure(Map<String, Double> joints) {
        chain.valuesIn(joints).ifPresent(values -> measured = values);
    }

    void letGo() {
        targets = null;
    }

    /** One step toward the goal, no faster than the joints' speeds. */
    void step(Pose goal, double seconds) {
        double[] from = targets == null ? measured : targets;
        double[] next = chain.toward(from, chain.inverse(goal, from), seconds);
        // A straight line in the joints is a curve for the tool, which the goal's limits have not seen.
        Pose tool = chain.forward(measured);
        boolean strays = excess(next, tool) > Math.max(excess(from, tool), STRAY_METRES);
        if (!strays && !Arrays.equals(next, targets)) {
            targets = next;
            outputs.send(new RobotCommand.Joints(side, chain.named(next)));
        }
    }

    /** One step back to the measured joints, which may take longer than the goal did. False if there is none to take. */
    boolean brake(double metres, double radians, double seconds) {
        if (targets == null || chain.forward(targets).isNear(chain.forward(measured), metres, radians)) {
            return false;
        }
        targets = chain.toward(targets, measured, seconds);
        outputs.send(new RobotCommand.Joints(side, chain.named(targets)));
        return true;
    }

    /** How far beyond the workspace or the lead these joints put the tool. */
    private double excess(double[] joints, Pose measuredTool) {
        Pose tool = chain.forward(joints);
        return limiter.allowed(tool, measuredTool, measuredTool).distanceTo(tool);
    }
}

package dev.teleopd.control;

import dev.teleopd.geometry.Pose;
import java.util.List;

/** Takes one arm along joint values: a leader arm's, a policy's or a stored motion's. */
final class JointFollower {
    /** In radians. A narrower gap is gone before the operator could read of it. */
    private static final double SHOWN_GAP = 0.02;

    private final JointTargets targets;
    private final JointLimiter limiter;
    private final JointBlend blend;
    private JointLimiter.Step last = new JointLimiter.Step(new double[0], false, false);
    private boolean pastRanges;

    JointFollower(JointTargets targets, GoalLimiter goals) {
        this.targets = targets;
        this.limiter = new JointLimiter(targets.chain(), goals);
        this.blend = new JointBlend(limiter, goals.limits());
    }

    /** Prepares for values that may be far from the targets. */
    void join(List<Double> values) {
        blend.open(targets.values(), limiter.withinRanges(array(values), targets.values()));
        last = new JointLimiter.Step(targets.values(), false, false);
    }

    void rest() {
        blend.rest();
    }

    /** {@code byHand} is for a leader arm. Returns whether more lead was asked for than is allowed. */
    boolean step(List<Double> values, boolean byHand, Pose leadOrigin, double seconds) {
        double[] from = targets.values();
        double[] wanted = limiter.withinRanges(array(values), from);
        pastRanges = limiter.isPastRanges(array(values), from);
        if (byHand) {
            blend.meet(wanted);
        }
        last = limiter.step(from, blend.close(wanted, seconds), targets.measured(), leadOrigin, seconds);
        targets.send(last.values());
        if (last.limited() && blend.size() > 0) {
            // The gap must not close while a limit holds the arm back, or it would rush once it is free.
            blend.open(last.values(), wanted);
        }
        return last.leadIsSpent();
    }

    /** Whether the targets are on the path, or as near to it as the limits let them come. */
    boolean hasJoined() {
        return blend.size() == 0 || last.limited();
    }

    Status.Activity activity(boolean byHand) {
        if (last.limited()) {
            return Status.Activity.AT_LIMIT;
        }
        if (byHand && blend.size() > SHOWN_GAP) {
            return Status.Activity.CLOSING_GAP;
        }
        return pastRanges ? Status.Activity.AT_LIMIT : Status.Activity.FOLLOWING;
    }

    private static double[] array(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
}

package dev.teleopd.control;

import dev.teleopd.control.offset.Displacement;
import dev.teleopd.control.offset.StandingOffset;
import dev.teleopd.control.profile.Limits;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One arm's goal, which is all that the robot is ever sent. It walks to a target within the limits, and is taken back to
 * the arm when a move is given up. While the arm is <em>idle</em> nothing is sent, and the goal is the one that the robot
 * is thought to hold.
 */
final class ArmDrive {
    /** After this long the robot's reported target is no longer an older goal of ours. */
    private static final double ECHO_SECONDS = 0.3;
    /** A robot rounds a goal to its encoders' steps. */
    private static final double SAME_METRES = 0.002;

    private static final double SAME_RADIANS = 0.01;

    /** An idle arm that reports a larger step is believed once it has kept to that for a moment. */
    private static final double MAX_IDLE_STEP_METRES = 0.004;

    private static final double DOUBT_SECONDS = 0.24;

    /** Whose the goal of an idle arm is. */
    private enum Origin {
        SENT,
        REPORTED,
        GUESSED
    }

    /** A goal on its way back to the arm, and where the tool was when it set out. */
    private record Braking(Pose from, Pose to, Pose tool) {
        Braking shortenedTo(Pose other) {
            return new Braking(
                    from,
                    new Pose(
                            (other.distanceTo(from) < to.distanceTo(from) ? other : to).position(),
                            (other.angleTo(from) < to.angleTo(from) ? other : to).rotation()),
                    tool);
        }
    }

    private final Side side;
    private final Limits limits;
    private final GoalLimiter limiter;
    private final ControlOutputs outputs;
    private final Optional<JointTargets> joints;
    private final Optional<JointFollower> follower;
    private final StandingOffset offset;
    private final Debouncer<Pose> reports =
            new Debouncer<>((a, b) -> Displacement.between(a, b).length(), MAX_IDLE_STEP_METRES, DOUBT_SECONDS);

    private Pose measured = Pose.IDENTITY;
    private Pose goal = Pose.IDENTITY;
    /** The goal that the robot was left with when the arm last became idle. */
    private @Nullable Pose sent;

    private double sentAt = Double.NEGATIVE_INFINITY;
    /** Null unless idle. */
    private @Nullable Origin idle = Origin.GUESSED;

    private @Nullable Braking braking;
    private Optional<Pose> baseFromCamera = Optional.empty();
    private Displacement correction = Displacement.ZERO;
    private boolean jointsArrived;
    private double now;

    ArmDrive(Side side, RobotProfile profile, ControlOutputs outputs) {
        this.side = side;
        this.limits = profile.limits();
        this.limiter = new GoalLimiter(profile.arm(side).workspace(), limits);
        this.outputs = outputs;
        this.offset = new StandingOffset(limits);
        this.joints = profile.takesJoints()
                ? Optional.of(new JointTargets(side, profile.arm(side).chain(), limiter, outputs))
                : Optional.empty();
        this.follower = joints.map(targets -> new JointFollower(targets, limiter));
    }

    /** Returns how far the goal of an idle arm has moved with it. */
    Displacement measure(RobotState state, double at) {
        Pose tool = state.tool(side).orElse(measured);
        // A false report may be too small to leap, and an idle arm's next move would start from it.
        if (!reports.takes(tool, at) && idle != null) {
            return Displacement.ZERO;
        }
        measured = tool;
        offset.measure(tool, at);
        joints.ifPresent(targets -> targets.measure(state));
        if (idle == null) {
            return Displacement.ZERO;
        }
        Pose before = goal;
        // A robot that has motors on and reports their targets will have our last goal in a moment.
        findHeldGoal(state.targets().tool(side).map(target -> at - sentAt > ECHO_SECONDS ? target : sent));
        return Displacement.between(before, goal);
    }

    /** Call first in each step. Returns how far the goal must shift to make up for sag; the target must shift with it. */
    Displacement beginStep(double seconds, double at) {
        now = at;
        correction = braking == null ? offset.correct(seconds) : Displacement.ZERO;
        return correction;
    }

    /**
     * One step toward the target. Returns whether that is beyond what the limits allow.
     *
     * @param heldBack whether the caller has already cut the target's lead
     */
    boolean advance(Pose target, double speedShare, boolean heldBack, double seconds) {
        Pose origin = offset.leadOrigin();
        Pose allowed = limiter.allowed(target, goal, origin);
        if (idle != null) {
            if (target.isNear(goal, 1e-9, 1e-9) || allowed.isNear(goal, 1e-9, 1e-9)) {
                return !allowed.isNear(target, 1e-6, 1e-6);
            }
            wake(idle);
            return advance(target, speedShare, heldBack, seconds);
        }
        braking = null;
        Pose corrected = limiter.allowed(correction.appliedTo(goal), goal, origin);
        send(limiter.step(
                goal, limiter.step(corrected, allowed, origin, speedShare, seconds), origin, speedShare, seconds));
        jointsArrived = stepJoints(origin, seconds);
        Pose commanded = commanded();
        // A goal that the joints cannot reach is held back too, but presses on nothing.
        boolean leadIsSpent = (heldBack || !origin.isNear(target, limits.lead(), limits.turnLead()))
                && commanded.distanceTo(goal) <= SAME_METRES;
        offset.follow(commanded, leadIsSpent, now);
        return heldBack || !allowed.isNear(target, 1e-6, 1e-6);
    }

    /** One step straight to these joint values, for an arm that takes joint targets and is not idle. */
    void advanceJoints(double[] values, double speedShare, double seconds) {
        joints.orElseThrow().stepTo(values, speedShare, offset.leadOrigin(), seconds);
        send(commanded());
        offset.follow(goal, false, now);
    }

    /** Prepares an arm that takes joint targets for following joint values. */
    void joinJoints(List<Double> values) {
        if (idle != null) {
            wake(idle);
        }
        follower().join(values);
    }

    /** One step along joint values that were joined. They mean targets as they are, so no sag is made up for. */
    void followJoints(List<Double> values, boolean byHand, double seconds, double at) {
        now = at;
        braking = null;
        offset.stopCorrecting();
        boolean leadIsSpent = follower().step(values, byHand, offset.leadOrigin(), seconds);
        send(commanded());
        offset.follow(goal, leadIsSpent, now);
    }

    JointFollower follower() {
        return follower.orElseThrow();
    }

    /** The next gap closes from rest. */
    void restFollower() {
        follower.ifPresent(JointFollower::rest);
    }

    /** The joint targets that the robot holds or moves to, if it takes any. Without better knowledge, where it is. */
    Optional<List<Double>> jointGoal() {
        return joints.map(targets -> idle == Origin.GUESSED
                        ? targets.measured()
                        : idle == Origin.REPORTED ? targets.reported() : targets.values())
                .map(values -> Arrays.stream(values).boxed().toList());
    }

    boolean takesJoints() {
        return joints.isPresent();
    }

    /** Whether the joints have come to their end well short of the goal. */
    boolean isStuck(double metres, double radians) {
        return idle == null && jointsArrived && !commanded().isNear(goal, metres, radians);
    }

    /** Sends the goal again, unless it is only a guess, which would let the arm sag. */
    void repeat() {
        if (idle != null && idle != Origin.GUESSED) {
            wake(idle);
        }
        if (idle == null && sentAt < now && joints.isEmpty()) {
            outputs.send(new RobotCommand.Goal(side, armGoal()));
            sentAt = now;
        }
    }

    /** Begins to give up the rest of a move, if the arm has any left. */
    void giveUpLead() {
        if (idle == null && braking == null && offset.lags(now)) {
            goal = commanded();
            braking = new Braking(goal, offset.goalWithoutLead(), measured);
        }
    }

    /** One step of giving up the lead. */
    void brake(double seconds) {
        if (braking == null) {
            return;
        }
        // The arm comes to meet the goal, and is not sent back. Nor does the goal follow an arm that sinks.
        braking = braking.shortenedTo(offset.goalWithoutLead());
        Pose origin = offset.leadOrigin();
        Pose to = limiter.allowed(braking.to(), goal, origin);
        Pose holding = offset.holdingGoal();
        to = goal.isNear(holding, SAME_METRES / 2, SAME_RADIANS / 2) ? goal : to;
        send(limiter.step(goal, to, origin, 1, seconds));
        jointsArrived = stepJoints(origin, seconds);
        if (jointsArrived && goal.isNear(to, 1e-9, 1e-6)) {
            offset.gaveUpLead(braking.from(), braking.tool(), commanded(), now);
            braking = null;
        }
    }

    /** Leaves the last goal with the robot, and sends no more. */
    void makeIdle() {
        if (idle == null) {
            goal = commanded();
            sent = goal;
            idle = Origin.SENT;
            braking = null;
            offset.stopCorrecting();
        }
    }

    /** Whether the tool is at the pose, apart from its standing offset. */
    boolean isAt(Pose pose, double metres, double radians) {
        return idle != null
                ? goal.isNear(pose, metres, radians)
                : offset.holdingGoal().isNear(pose, metres, radians)
                        || (offset.isAtRest() && commanded().isNear(pose, metres, radians));
    }

    /** Whether the goal has gone as far toward the target as it may. */
    boolean hasGoneTo(Pose target) {
        return goal.isNear(limiter.allowed(target, goal, offset.leadOrigin()), 1e-4, 1e-3);
    }

    void showCamera(Optional<Pose> pose) {
        baseFromCamera = pose;
    }

    Pose measured() {
        return measured;
    }

    Pose goal() {
        return goal;
    }

    ArmGoal armGoal() {
        return new ArmGoal(goal, baseFromCamera);
    }

    StandingOffset offset() {
        return offset;
    }

    boolean isIdle() {
        return idle != null;
    }

    boolean isGuessing() {
        return idle == Origin.GUESSED;
    }

    boolean isBraking() {
        return braking != null;
    }

    private void findHeldGoal(Optional<Pose> reportedTarget) {
        // A target that is further off belongs to motors that are not on.
        Optional<Pose> reported =
                reportedTarget.filter(target -> target.isNear(measured, 2 * limits.lead(), 2 * limits.turnLead()));
        Pose ours = sent;
        if (ours != null
                && joints.map(targets -> targets.areNearMeasured(limits.turnLead()))
                        .orElse(true)
                && reported.map(target -> target.isNear(ours, SAME_METRES, SAME_RADIANS))
                        .orElseGet(() -> offset.stillHolds(ours))) {
            idle = Origin.SENT;
            goal = ours;
        } else if (reported.isPresent()) {
            idle = Origin.REPORTED;
            goal = reported.get();
        } else {
            idle = Origin.GUESSED;
            goal = limiter.allowed(offset.guessGoal(), measured, measured);
        }
    }

    private void wake(Origin origin) {
        switch (origin) {
            case SENT -> offset.startFrom(goal, now);
            case REPORTED -> {
                joints.ifPresent(JointTargets::startFromReported);
                offset.startFrom(goal, now);
            }
            case GUESSED -> {
                joints.ifPresent(targets -> targets.startFromMeasured(goal));
                offset.startFromGuess(commanded(), now);
            }
        }
        idle = null;
    }

    private void send(Pose next) {
        if (!next.isNear(goal, 1e-9, 1e-9)) {
            goal = next;
            sentAt = now;
            if (joints.isEmpty()) {
                outputs.send(new RobotCommand.Goal(side, armGoal()));
            }
        }
    }

    private boolean stepJoints(Pose leadOrigin, double seconds) {
        return joints.map(targets -> targets.step(goal, leadOrigin, seconds)).orElse(true);
    }

    /** Where the robot was told to put the tool. Joint targets may fall short of the goal. */
    private Pose commanded() {
        return joints.map(JointTargets::tool).orElse(goal);
    }
}

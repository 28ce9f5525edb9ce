package dev.teleopd.control;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.profile.RobotProfile;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One arm. Its <em>target</em> is what the operator wants; its <em>goal</em> walks there within the limits, and is all
 * that the robot is ever sent.
 */
final class Arm {
    private static final double JOG_SPEED = 0.2;
    private static final double JOG_TURN_SPEED = Math.toRadians(60);
    /** A jog that meets an obstacle runs only this share of the lead ahead, so that reversing acts at once. */
    private static final double JOG_LEAD_SHARE = 1.0 / 3;
    /** On a stop, a goal this near the arm is left alone: chasing a sagging arm would lower it further. */
    private static final double SETTLED_METRES = 0.01;

    private static final double SETTLED_RADIANS = 0.05;

    /** The tool's and the hand's pose at the moment when they were tied together. */
    private record Anchor(Pose baseFromTool, Demand.Leader start) {
        Pose target(Pose hand, double travelScale) {
            Pose from = start.pose();
            if (start.axes() == Demand.Axes.BASE) {
                return baseFromTool.moved(
                        hand.position().minus(from.position()).times(travelScale),
                        from.rotation().turnTo(hand.rotation()));
            }
            Pose motion = from.inverse().times(hand);
            return baseFromTool.times(new Pose(motion.position().times(travelScale), motion.rotation()));
        }
    }

    private final Side side;
    private final GoalLimiter limiter;
    private final Outputs outputs;
    private final Optional<JointTargets> joints;
    private final Seam seam;

    private Pose measured = Pose.IDENTITY;
    private Pose target = Pose.IDENTITY;
    private Pose goal = Pose.IDENTITY;
    /** Whether the robot may still be on its way to the goal. If not, the next motion starts from the measured pose. */
    private boolean goalInForce;

    private @Nullable Anchor anchor;
    private Demand.@Nullable Leader lastHand;
    private boolean jogging;
    private Status.Activity activity = Status.Activity.HOLDING;

    Arm(Side side, RobotProfile profile, Outputs outputs) {
        this.side = side;
        this.limiter = new GoalLimiter(profile.arm(side).workspace(), profile.limits());
        this.outputs = outputs;
        this.seam = new Seam(profile.limits());
        this.joints = profile.takesJoints()
                ? Optional.of(new JointTargets(side, profile.arm(side).chain(), limiter, outputs))
                : Optional.empty();
    }

    void measure(RobotState state) {
        state.tool(side).ifPresent(pose -> measured = pose);
        joints.ifPresent(targets -> targets.measure(state.joints()));
    }

    Pose measured() {
        return measured;
    }

    Status.Activity activity() {
        return activity;
    }

    /** Starts a motion from where the arm is. */
    void engage() {
        if (!goalInForce) {
            goal = measured;
        }
        target = measured;
        jogging = false;
        anchor = null;
        seam.rest();
    }

    /** Holds, until a hand anchors anew. */
    void dropAnchor() {
        target = goal;
        anchor = null;
    }

    void obey(Demand.OfArm demand, double travelScale, double rise, double seconds) {
        if (!goalInForce && anchor == null) {
            // Until its first goal the arm may still settle or be moved by hand.
            goal = measured;
            target = measured;
        }
        Demand.Leader hand = demand.leader;
        boolean wasJogging = jogging;
        jogging = demand.velocity.norm() > 0 || demand.spin.norm() > 0;
        if ((anchor != null
                        && (hand == null
                                || jogging
                                || !hand.hold().equals(anchor.start().hold())))
                || (wasJogging && !jogging)) {
            dropAnchor();
        }
        if (jogging) {
            jog(demand.velocity.atMost(1).times(travelScale), demand.spin.atMost(1), seconds);
        } else if (hand != null) {
            if (anchor == null) {
                anchor = new Anchor(target, hand);
            }
            target = anchor.target(hand.pose(), travelScale);
        }
        if (rise != 0) {
            raise(rise);
        }
        boolean newSample = anchor != null && !(goalInForce && Objects.equals(hand, lastHand));
        lastHand = hand;
        boolean limited = advance(1, seconds, newSample);
        activity = limited
                ? Status.Activity.AT_LIMIT
                : jogging || anchor != null ? Status.Activity.FOLLOWING : Status.Activity.HOLDING;
    }

    /** Prepares for a path that is now at this pose, which may be far from the goal. */
    void join(Pose path) {
        if (!goalInForce) {
            goal = measured;
        }
        seam.open(goal, path);
    }

    /** One step along a path that was joined; without one, the goal holds. */
    void play(@Nullable Pose path, double seconds) {
        if (path == null) {
            seam.rest();
        }
        target = path == null ? goal : seam.close(path, seconds);
        boolean limited = (path != null || goalInForce) && advance(1, seconds, false);
        activity =
                limited ? Status.Activity.AT_LIMIT : path == null ? Status.Activity.HOLDING : Status.Activity.FOLLOWING;
    }

    boolean hasJoined() {
        return seam.isClosed();
    }

    /** What the robot was last sent, or, where that no longer counts, the pose from which the next goal will start. */
    Pose sent() {
        return goalInForce ? goal : measured;
    }

    /** One step of homing; true once the goal has gone as far as it may. */
    boolean travelTo(Pose home, double seconds) {
        target = home;
        advance(Math.min(1, limiter.limits().homingSpeed() / limiter.limits().speed()), seconds, false);
        return goal.isNear(limiter.allowed(home, goal, measured), 1e-9, 1e-6);
    }

    /** One step while stopped: a goal that is still ahead is taken back to the arm, or the arm would run on to it. */
    void brake(double seconds) {
        anchor = null;
        activity = Status.Activity.HOLDING;
        if (goalInForce && !goal.isNear(measured, SETTLED_METRES, SETTLED_RADIANS)) {
            target = measured;
            if (!advance(1, seconds, false)) {
                return;
            }
        }
        if (joints.isEmpty() || !joints.get().brake(SETTLED_METRES, SETTLED_RADIANS, seconds)) {
            letGo();
        }
    }

    /** Leaves the last goal with the robot, and sends no more. */
    void letGo() {
        goalInForce = false;
        joints.ifPresent(JointTargets::letGo);
    }

    Optional<ArmGoal> goalInForce() {
        return goalInForce ? Optional.of(armGoal()) : Optional.empty();
    }

    private ArmGoal armGoal() {
        return new ArmGoal(
                goal,
                Optional.ofNullable(anchor)
                        .filter(tie -> tie.start().axes() == Demand.Axes.OWN)
                        .map(tie -> tie.baseFromTool().times(tie.start().pose().inverse())));
    }

    private void jog(Vec3 velocity, Vec3 spin, double seconds) {
        Pose next = goal.moved(velocity.times(JOG_SPEED * seconds), spin.times(JOG_TURN_SPEED * seconds));
        target = measured.toward(
                next,
                Math.max(JOG_LEAD_SHARE * limiter.limits().lead(), measured.distanceTo(goal)),
                Math.max(JOG_LEAD_SHARE * limiter.limits().turnLead(), measured.angleTo(goal)));
    }

    private void raise(double metres) {
        Pose up = Pose.at(0, 0, metres);
        target = up.times(target);
        if (anchor != null) {
            anchor = new Anchor(up.times(anchor.baseFromTool()), anchor.start());
        }
    }

    /** Returns whether the target is beyond what the limits allow. */
    private boolean advance(double speedFraction, double seconds, boolean evenIfUnchanged) {
        Pose allowed = limiter.allowed(target, goal, measured);
        Pose next = limiter.step(goal, allowed, measured, speedFraction, seconds);
        if (evenIfUnchanged || !next.isNear(goal, 1e-9, 1e-9)) {
            goal = next;
            goalInForce = true;
            if (joints.isEmpty()) {
                outputs.send(new RobotCommand.Goal(side, armGoal()));
            }
        }
        if (goalInForce) {
            joints.ifPresent(targets -> targets.step(goal, seconds));
        }
        return !allowed.isNear(target, 1e-6, 1e-6);
    }
}

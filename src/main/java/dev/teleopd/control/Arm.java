package dev.teleopd.control;

import dev.teleopd.control.offset.Displacement;
import dev.teleopd.control.offset.StandingOffset;
import dev.teleopd.control.profile.Limits;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One arm's <em>target</em>: what its source of motion wants. The {@link ArmDrive} takes the goal there. */
final class Arm {
    private static final double JOG_SPEED = 0.2;
    private static final double JOG_TURN_SPEED = Math.toRadians(60);
    /** A jog that meets an obstacle runs only this share of the lead ahead, so that reversing acts at once. */
    private static final double JOG_LEAD_SHARE = 1.0 / 3;
    /** Upward it gets more, in proportion to the arm's sag, or a soft arm could not lift a load. */
    private static final double LIFT_LEAD_PER_SAG = 3;

    private static final double MAX_LIFT_LEAD_SHARE = 0.75;
    /** A resting hand trembles by less than this, which is no reason to send a goal that is only a guess. */
    private static final double TREMOR_METRES = 0.003;

    private static final double TREMOR_RADIANS = 0.03;
    /** How long after a move an arm that turns out to press on something still has its goal taken back. */
    private static final double SETTLING_SECONDS = 2;
    /** The same while a hand leads it, which may mean to press. */
    private static final double SETTLING_SECONDS_IF_LED = 0.3;

    private final Limits limits;
    private final Rotation toolFromHand;
    private final ArmDrive drive;
    private final TrajectoryBlend blend;

    private Pose target = Pose.IDENTITY;
    private @Nullable Anchor anchor;
    private CombinedInput.@Nullable Leader lastHand;
    /** The hold of the leader arm whose joints are followed. */
    private @Nullable Object jointHold;

    private boolean homesByJoints;
    /** Since a velocity or a path last moved the arm, or a stop or a clutch came; endless once it has come to rest. */
    private double settlingFor = Double.POSITIVE_INFINITY;

    private boolean stopped = true;
    private Status.Activity activity = Status.Activity.HOLDING;

    Arm(Side side, RobotProfile profile, ControlOutputs outputs) {
        this.limits = profile.limits();
        this.toolFromHand = profile.arm(side).toolFromHand();
        this.drive = new ArmDrive(side, profile, outputs);
        this.blend = new TrajectoryBlend(limits);
    }

    void measure(RobotState state, double now) {
        shift(drive.measure(state, now));
    }

    Pose measured() {
        return drive.measured();
    }

    /** The goal that the robot holds or moves to. */
    Pose goal() {
        return drive.goal();
    }

    /** The same in joints, if the robot takes those. */
    Optional<List<Double>> jointGoal() {
        return drive.jointGoal();
    }

    /** Empty once a stopped arm is left alone, and until it is next moved. */
    Optional<ArmGoal> goalInForce() {
        return drive.isBraking() || !(stopped || drive.isIdle()) ? Optional.of(drive.armGoal()) : Optional.empty();
    }

    Status.Activity activity() {
        return activity;
    }

    /** A source of motion begins, from the goal that the arm holds. */
    void engage() {
        stopped = false;
        homesByJoints = false;
        dropAnchor();
        restBlends();
    }

    /** Holds, until a hand anchors anew. */
    void dropAnchor() {
        target = drive.goal();
        anchor = null;
        jointHold = null;
        drive.showCamera(Optional.empty());
    }

    /** The source of motion has ended. The goal is taken back, or the arm would run on to it. */
    void giveUpMove() {
        drive.giveUpLead();
        dropAnchor();
        settlingFor = 0;
    }

    /** The goal stays at the end of its travel, and the arm finishes the last millimetres. */
    void arrive() {
        drive.offset().stopCorrecting();
        dropAnchor();
    }

    /** Sends no more, not even to take the goal back. */
    void abandon() {
        drive.makeIdle();
        dropAnchor();
    }

    void obey(CombinedInput.OfArm combined, double travelScale, double rise, double seconds, double now) {
        shift(drive.beginStep(seconds, now));
        CombinedInput.Leader hand = combined.leader;
        boolean jogging = combined.velocity.norm() > 0 || combined.spin.norm() > 0;
        Object hold = anchor == null ? jointHold : anchor.start().hold();
        if (hold != null && (hand == null || jogging || !hand.hold().equals(hold))) {
            giveUpMove();
        }
        settlingFor = jogging || rise != 0 ? 0 : settlingFor;
        if (brakes(jogging || rise != 0, seconds)) {
            return;
        }
        if (hand != null && !jogging && !hand.joints().isEmpty()) {
            followJoints(hand, seconds, now);
            return;
        }
        boolean heldBack =
                jogging && jog(combined.velocity.atMost(1).times(travelScale), combined.spin.atMost(1), seconds);
        if (hand != null && !jogging) {
            anchor = anchor == null ? new Anchor(target, toolFromHand, hand) : anchor;
            target = anchor.target(hand.pose(), travelScale);
            drive.showCamera(anchor.baseFromCamera());
        }
        shift(Displacement.up(rise));
        boolean trembles = anchor != null
                && rise == 0
                && drive.isGuessing()
                && target.isNear(drive.goal(), TREMOR_METRES, TREMOR_RADIANS);
        boolean limited = !trembles && drive.advance(target, 1, heldBack, seconds);
        if (anchor != null && !Objects.equals(hand, lastHand)) {
            drive.repeat();
        }
        lastHand = hand;
        if (jogging) {
            target = drive.goal();
        }
        show(limited, jogging || anchor != null);
    }

    /** Prepares for a path that is now at this pose, which may be far from the goal. It may give no joints. */
    void join(Pose path, List<Double> joints) {
        if (playsJoints(joints)) {
            drive.joinJoints(joints);
        } else {
            blend.open(drive.goal(), path);
        }
    }

    /** One step along a path that was joined; without one, the goal holds. */
    void play(@Nullable Pose path, List<Double> joints, double seconds, double now) {
        if (playsJoints(joints)) {
            drive.followJoints(joints, false, seconds, now);
            target = drive.goal();
            settlingFor = 0;
            activity = drive.follower().activity(false);
            return;
        }
        Displacement correction = drive.beginStep(seconds, now);
        if (path == null) {
            restBlends();
            hold(correction, seconds);
            return;
        }
        blend.widen(correction);
        target = blend.close(path, seconds);
        settlingFor = 0;
        show(drive.advance(target, 1, false, seconds), true);
    }

    /** Whether the path that was joined has been reached, apart from the standing offset. */
    boolean hasJoined(Pose path, List<Double> joints, double metres, double radians) {
        return (playsJoints(joints) ? drive.follower().hasJoined() : blend.isClosed()) && isAt(path, metres, radians);
    }

    boolean isAt(Pose pose, double metres, double radians) {
        return drive.isAt(pose, metres, radians);
    }

    /** One step of homing; true once the goal has gone as far as it may. */
    boolean travelTo(HomePose home, double seconds, double now) {
        drive.beginStep(seconds, now);
        target = home.tool();
        settlingFor = 0;
        double speedShare = Math.min(1, limits.homingSpeed() / limits.speed());
        if (homesByJoints && !drive.isIdle()) {
            drive.advanceJoints(home.joints(), speedShare, seconds);
        } else {
            drive.advance(target, speedShare, false, seconds);
            // The tool's straight line can end with a folded wrist against its stops.
            homesByJoints = drive.hasGoneTo(target) && drive.isStuck(HomePose.METRES, HomePose.RADIANS);
        }
        return drive.hasGoneTo(target);
    }

    /** One step in mode none. Once the arm has come to rest it is left alone, so that it can be moved by hand. */
    void rest(double seconds, double now) {
        stopped = true;
        Displacement correction = drive.beginStep(seconds, now);
        boolean settling = settlingFor < SETTLING_SECONDS && drive.offset().state() != StandingOffset.State.SETTLED;
        if (!drive.isIdle() && (settling || drive.isBraking() || drive.offset().isCorrecting())) {
            hold(correction, seconds);
        } else {
            abandon();
        }
        activity = Status.Activity.HOLDING;
    }

    /** A robot that takes poses is sent the pose that the joints lead to. */
    private boolean playsJoints(List<Double> joints) {
        return !joints.isEmpty() && drive.takesJoints();
    }

    private void restBlends() {
        blend.rest();
        drive.restFollower();
    }

    private void followJoints(CombinedInput.Leader hand, double seconds, double now) {
        if (jointHold == null) {
            jointHold = hand.hold();
            restBlends();
            drive.joinJoints(hand.joints());
        }
        drive.followJoints(hand.joints(), true, seconds, now);
        target = drive.goal();
        activity = drive.follower().activity(true);
    }

    private void hold(Displacement correction, double seconds) {
        target = correction.appliedTo(drive.goal());
        if (!brakes(false, seconds)) {
            show(drive.advance(target, 1, false, seconds), false);
        }
    }

    /** One step of taking the goal back, if that is due. Inputs wait for its end. */
    private boolean brakes(boolean driven, double seconds) {
        if (!driven) {
            settlingFor = drive.offset().isAtRest() ? Double.POSITIVE_INFINITY : settlingFor + seconds;
            if (settlingFor < (anchor == null && jointHold == null ? SETTLING_SECONDS : SETTLING_SECONDS_IF_LED)
                    && drive.offset().state() == StandingOffset.State.PRESSING) {
                drive.giveUpLead();
            }
        }
        if (!drive.isBraking()) {
            return false;
        }
        drive.brake(seconds);
        settlingFor = Double.POSITIVE_INFINITY;
        dropAnchor();
        activity = Status.Activity.HOLDING;
        return true;
    }

    /** Returns whether the lead cut the step short. */
    private boolean jog(Vec3 velocity, Vec3 spin, double seconds) {
        Displacement lead = Displacement.between(
                drive.isIdle() ? drive.goal() : drive.offset().holdingGoal(), target);
        double lift = Math.max(0, velocity.unit().z())
                * LIFT_LEAD_PER_SAG
                * drive.offset().sag();
        double room = Math.min(JOG_LEAD_SHARE * limits.lead() + lift, MAX_LIFT_LEAD_SHARE * limits.lead())
                - lead.shift().dot(velocity.unit());
        double turnRoom = JOG_LEAD_SHARE * limits.turnLead() - lead.turn().dot(spin.unit());
        Vec3 shift = velocity.times(JOG_SPEED * seconds);
        Vec3 turn = spin.times(JOG_TURN_SPEED * seconds);
        target = target.moved(shift.atMost(Math.max(0, room)), turn.atMost(Math.max(0, turnRoom)));
        return (shift.norm() > 0 && shift.norm() > room) || (turn.norm() > 0 && turn.norm() > turnRoom);
    }

    private void shift(Displacement shift) {
        target = shift.appliedTo(target);
        anchor = anchor == null ? null : anchor.shifted(shift);
    }

    private void show(boolean limited, boolean following) {
        activity = limited ? Status.Activity.AT_LIMIT : following ? Status.Activity.FOLLOWING : Status.Activity.HOLDING;
    }
}

package dev.teleopd.control;

import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Range;
import dev.teleopd.robot.RobotState;
import org.jspecify.annotations.Nullable;

/** The head looks at the hands, or ahead, and the operator can turn it from there. Its aim never jumps. */
final class Head {
    private static final double JOG_SPEED = 1;
    private static final double MAX_SPEED = 2;
    /** A head that is further than this from its aim has been turned by somebody. Less may be sag. */
    private static final double MOVED_BY_HAND_RADIANS = 0.15;

    private final RobotProfile.HeadProfile profile;
    private final Range pans;
    private final Range tilts;
    private final ControlOutputs outputs;
    private boolean lookingAhead;
    private double pan;
    private double tiltOffset;
    private RobotCommand.Head aim;
    private RobotState.@Nullable Head measured;
    private boolean everSent;
    private boolean sent;

    Head(RobotProfile.HeadProfile profile, RobotProfile robot, ControlOutputs outputs) {
        this.profile = profile;
        this.outputs = outputs;
        this.pans = range(robot, profile.panJoint());
        this.tilts = range(robot, profile.tiltJoint());
        this.aim = new RobotCommand.Head(0, profile.tiltAt(robot.startLift()));
    }

    RobotCommand.Head aim() {
        return aim;
    }

    void measure(RobotState state) {
        Double panJoint = state.joints().get(profile.panJoint());
        Double tiltJoint = state.joints().get(profile.tiltJoint());
        measured = state.head()
                .orElse(panJoint == null || tiltJoint == null ? null : new RobotState.Head(panJoint, tiltJoint));
    }

    void engaged() {
        sent = false;
        if (measured != null
                && (!everSent
                        || Math.hypot(measured.pan() - aim.pan(), measured.tilt() - aim.tilt())
                                > MOVED_BY_HAND_RADIANS)) {
            aim = new RobotCommand.Head(pans.clamp(measured.pan()), tilts.clamp(measured.tilt()));
        }
        pan = aim.pan();
    }

    void home(Posture posture) {
        lookingAhead = posture == Posture.TUCKED;
        tiltOffset = 0;
        pan = pans.clamp(0);
    }

    /** Returns whether the aim has arrived. */
    boolean step(double lift, double panSpeed, double tiltSpeed, double seconds) {
        pan = pans.clamp(pan + Range.SIGNED_UNIT.clamp(panSpeed) * JOG_SPEED * seconds);
        if (tiltSpeed != 0) {
            tiltOffset =
                    tilts.clamp(aim.tilt() + Range.SIGNED_UNIT.clamp(tiltSpeed) * JOG_SPEED * seconds) - resting(lift);
        }
        RobotCommand.Head wanted = new RobotCommand.Head(pan, tilts.clamp(resting(lift) + tiltOffset));
        turnToward(wanted, seconds);
        return aim.equals(wanted);
    }

    /** Turns toward an aim, and stays there when the operator takes over. */
    void play(RobotCommand.Head wanted, double lift, double seconds) {
        turnToward(new RobotCommand.Head(pans.clamp(wanted.pan()), tilts.clamp(wanted.tilt())), seconds);
        pan = aim.pan();
        tiltOffset = aim.tilt() - resting(lift);
    }

    private double resting(double lift) {
        return lookingAhead ? profile.tiltAhead() : profile.tiltAt(lift);
    }

    private void turnToward(RobotCommand.Head wanted, double seconds) {
        double step = MAX_SPEED * seconds;
        RobotCommand.Head next = new RobotCommand.Head(
                new Range(aim.pan() - step, aim.pan() + step).clamp(wanted.pan()),
                new Range(aim.tilt() - step, aim.tilt() + step).clamp(wanted.tilt()));
        if (!sent || !next.equals(aim)) {
            aim = next;
            sent = true;
            everSent = true;
            outputs.send(next);
        }
    }

    /** Within a quarter turn even where the URDF allows more: Astra's driver drops commands beyond that. */
    private static Range range(RobotProfile robot, String joint) {
        Range stops = robot.tree().joints().stream()
                .filter(each -> each.name().equals(joint))
                .findAny()
                .orElseThrow()
                .range();
        return new Range(stops.clamp(-1.57), stops.clamp(1.57));
    }
}

package dev.teleopd.control;

import dev.teleopd.geometry.Range;
import dev.teleopd.profile.Posture;
import dev.teleopd.profile.RobotProfile;

/** The head looks at the hands, or ahead, and the operator can turn it from there. */
final class Head {
    private static final double JOG_SPEED = 1;
    private static final double PLAY_SPEED = 2;

    private final RobotProfile.HeadProfile profile;
    private final Range pans;
    private final Range tilts;
    private final Outputs outputs;
    private boolean lookingAhead;
    private double tiltOffset;
    private RobotCommand.Head aim;
    private boolean sent;

    Head(RobotProfile.HeadProfile profile, RobotProfile robot, Outputs outputs) {
        this.profile = profile;
        this.outputs = outputs;
        this.pans = range(robot, profile.panJoint());
        this.tilts = range(robot, profile.tiltJoint());
        this.aim = new RobotCommand.Head(0, profile.tiltAt(robot.startLift()));
    }

    RobotCommand.Head aim() {
        return aim;
    }

    void engaged() {
        sent = false;
    }

    void home(Posture posture) {
        lookingAhead = posture == Posture.TUCKED;
        tiltOffset = 0;
        aim = new RobotCommand.Head(0, aim.tilt());
    }

    void step(double lift, double panSpeed, double tiltSpeed, double seconds) {
        double tilt =
                tilts.clamp(resting(lift) + tiltOffset + Range.SIGNED_UNIT.clamp(tiltSpeed) * JOG_SPEED * seconds);
        if (tiltSpeed != 0) {
            tiltOffset = tilt - resting(lift);
        }
        send(new RobotCommand.Head(
                pans.clamp(aim.pan() + Range.SIGNED_UNIT.clamp(panSpeed) * JOG_SPEED * seconds), tilt));
    }

    /** Turns toward an aim, and stays there when the operator takes over. */
    void play(RobotCommand.Head wanted, double lift, double seconds) {
        Range step = new Range(-PLAY_SPEED * seconds, PLAY_SPEED * seconds);
        send(new RobotCommand.Head(
                pans.clamp(aim.pan() + step.clamp(wanted.pan() - aim.pan())),
                tilts.clamp(aim.tilt() + step.clamp(wanted.tilt() - aim.tilt()))));
        tiltOffset = aim.tilt() - resting(lift);
    }

    private double resting(double lift) {
        return lookingAhead ? profile.tiltAhead() : profile.tiltAt(lift);
    }

    private void send(RobotCommand.Head next) {
        if (!sent || !next.equals(aim)) {
            aim = next;
            sent = true;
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

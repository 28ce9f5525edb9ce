package dev.teleopd.control;

import dev.teleopd.geometry.Range;
import dev.teleopd.profile.RobotProfile;

/** The base's velocity: sent when it changes, and repeated while it is not zero so that the robot can time out. */
final class BaseDrive {
    private static final double REPEAT_PERIOD = 0.05;

    private final RobotProfile.BaseProfile profile;
    private final Outputs outputs;
    private RobotCommand.Base velocity = RobotCommand.Base.ZERO;
    private double sentAt;

    BaseDrive(RobotProfile.BaseProfile profile, Outputs outputs) {
        this.profile = profile;
        this.outputs = outputs;
    }

    RobotCommand.Base velocity() {
        return velocity;
    }

    void drive(double forward, double turn, double now) {
        RobotCommand.Base next = new RobotCommand.Base(
                Range.SIGNED_UNIT.clamp(forward) * profile.linearSpeed(),
                Range.SIGNED_UNIT.clamp(turn) * profile.angularSpeed());
        if (!next.equals(velocity) || (!next.equals(RobotCommand.Base.ZERO) && now - sentAt >= REPEAT_PERIOD)) {
            velocity = next;
            sentAt = now;
            outputs.send(next);
        }
    }

    /** Sends zero even if it was sent before: a stop does not rely on what we believe. */
    void stop() {
        velocity = RobotCommand.Base.ZERO;
        outputs.send(velocity);
    }
}

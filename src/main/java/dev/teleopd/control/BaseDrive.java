package dev.teleopd.control;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Range;

/** The base's velocity: sent when it changes, and repeated while it is not zero so that the robot can time out. */
final class BaseDrive {
    private static final double REPEAT_PERIOD = 0.05;
    /** A policy's positions are never exact. Within this much the base stands still instead of hunting. */
    private static final double NEAR_METRES = 0.02;

    private static final double NEAR_RADIANS = 0.03;
    /** Per second: how fast a distance from the wanted place is made up. */
    private static final double GAIN = 1.5;
    /** The share of full speed that making up may add. */
    private static final double CATCH_UP = 0.3;

    private final RobotProfile.BaseProfile profile;
    private final ControlOutputs outputs;
    private RobotCommand.Base velocity = RobotCommand.Base.ZERO;
    private double sentAt;
    private Pose2d place = Pose2d.ORIGIN;

    BaseDrive(RobotProfile.BaseProfile profile, ControlOutputs outputs) {
        this.profile = profile;
        this.outputs = outputs;
    }

    RobotCommand.Base velocity() {
        return velocity;
    }

    /** Where the velocities that were sent lead. */
    Pose2d place() {
        return place;
    }

    /** At fractions of full speed. A diagonal is no faster than a straight line. */
    void drive(double forward, double left, double turn, double seconds, double now) {
        place = place.driven(velocity, seconds);
        double x = Range.SIGNED_UNIT.clamp(forward);
        double y = profile.movesSideways() ? Range.SIGNED_UNIT.clamp(left) : 0;
        double excess = Math.max(1, Math.hypot(x, y));
        RobotCommand.Base next = new RobotCommand.Base(
                x / excess * profile.linearSpeed(),
                y / excess * profile.lateralSpeed(),
                Range.SIGNED_UNIT.clamp(turn) * profile.angularSpeed());
        if (!next.equals(velocity) || (!next.equals(RobotCommand.Base.ZERO) && now - sentAt >= REPEAT_PERIOD)) {
            velocity = next;
            sentAt = now;
            outputs.send(next);
        }
    }

    /** The setpoint's velocity, and more or less of it toward its place. */
    void follow(Setpoint setpoint, double seconds, double now) {
        RobotCommand.Base wanted = setpoint.base().orElse(RobotCommand.Base.ZERO);
        Pose2d miss = setpoint.place().map(goal -> goal.seenFrom(place)).orElse(Pose2d.ORIGIN);
        drive(
                share(wanted.linear(), miss.x(), NEAR_METRES, profile.linearSpeed()),
                profile.movesSideways() ? share(wanted.lateral(), miss.y(), NEAR_METRES, profile.lateralSpeed()) : 0,
                share(wanted.angular(), miss.yaw(), NEAR_RADIANS, profile.angularSpeed()),
                seconds,
                now);
    }

    /** Sends zero even if it was sent before: a stop does not rely on what we believe. */
    void stop() {
        velocity = RobotCommand.Base.ZERO;
        outputs.send(velocity);
    }

    private static double share(double speed, double miss, double near, double fullSpeed) {
        double beyond = miss - new Range(-near, near).clamp(miss);
        return speed / fullSpeed + new Range(-CATCH_UP, CATCH_UP).clamp(GAIN * beyond / fullSpeed);
    }
}

package dev.teleopd.control;

import dev.teleopd.robot.RobotState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps the base's path continuous when the robot's odometry leaps or resets, by going on from its velocity. */
final class OdometryFilter {
    /** Reports are timed by their arrival, which is this inexact. */
    private static final double JITTER_SECONDS = 0.04;

    private static final double SPEED_MARGIN = 1.5;
    private static final double SLACK_METRES = 0.05;
    private static final double SLACK_RADIANS = 0.1;

    private RobotState.@Nullable Base last;
    private double lastLateral;
    private double lastAt;
    /** The robot's present odometry frame, in the frame that it began with. */
    private Pose2d origin = Pose2d.ORIGIN;
    /** Odometry may be renewed more rarely than it is reported, so these three add up until it changes. */
    private Pose2d reckoned = Pose2d.ORIGIN;

    private double maxMetres;
    private double maxRadians;

    /** {@code sent} stands in for a robot that reports its place, and zero for its velocity. */
    RobotState continued(RobotState report, Optional<RobotCommand.Base> sent, double now) {
        if (report.base().isEmpty()) {
            return report;
        }
        RobotState.Base base = report.base().get();
        if (last != null) {
            follow(last, base, report.lateral(), sent.orElse(RobotCommand.Base.ZERO), now - lastAt);
        }
        last = base;
        lastLateral = report.lateral();
        lastAt = now;
        Pose2d place = origin.plus(place(base));
        return report.withBase(base.linear(), base.angular(), place.x(), place.y(), place.yaw());
    }

    private void follow(
            RobotState.Base from, RobotState.Base to, double lateral, RobotCommand.Base sent, double seconds) {
        double speed = SPEED_MARGIN
                * Math.hypot(
                        fastest(from.linear(), to.linear(), sent.linear()),
                        fastest(lastLateral, lateral, sent.lateral()));
        double turnSpeed = SPEED_MARGIN * fastest(from.angular(), to.angular(), sent.angular());
        reckoned = reckoned.driven(new RobotCommand.Base(from.linear(), lastLateral, from.angular()), seconds);
        maxMetres += speed * seconds;
        maxRadians += turnSpeed * seconds;
        if (place(to).equals(place(from))) {
            return;
        }
        if (Math.hypot(to.x() - from.x(), to.y() - from.y()) > maxMetres + speed * JITTER_SECONDS + SLACK_METRES
                || Math.abs(Math.IEEEremainder(to.yaw() - from.yaw(), 2 * Math.PI))
                        > maxRadians + turnSpeed * JITTER_SECONDS + SLACK_RADIANS) {
            origin = origin.plus(place(from)).plus(reckoned).plus(Pose2d.ORIGIN.seenFrom(place(to)));
        }
        reckoned = Pose2d.ORIGIN;
        maxMetres = 0;
        maxRadians = 0;
    }

    private static double fastest(double a, double b, double c) {
        return Math.max(Math.abs(a), Math.max(Math.abs(b), Math.abs(c)));
    }

    private static Pose2d place(RobotState.Base base) {
        return new Pose2d(base.x(), base.y(), base.yaw());
    }
}

package dev.teleopd.control;

import dev.teleopd.robot.RobotState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps the base's path continuous when the robot's odometry leaps or resets, by going on from its velocity. */
final class OdometryFilter {
    /** Odometry may be renewed more rarely than the rest of a report. */
    private static final double RENEWAL_SECONDS = 0.25;

    private static final double SPEED_MARGIN = 1.5;
    private static final double SLACK_METRES = 0.05;
    private static final double SLACK_RADIANS = 0.1;

    private RobotState.@Nullable Base last;
    private double lastAt;
    /** The robot's present odometry frame, in the frame that it began with. */
    private Pose2d origin = Pose2d.ORIGIN;

    /** {@code sent} stands in for a robot that reports its place, and zero for its velocity. */
    RobotState continued(RobotState report, Optional<RobotCommand.Base> sent, double now) {
        if (report.base().isEmpty()) {
            return report;
        }
        RobotState.Base base = report.base().get();
        if (last != null && leaps(last, base, sent.orElse(RobotCommand.Base.ZERO), now - lastAt)) {
            Pose2d reckoned = origin.plus(place(last))
                    .driven(
                            new RobotCommand.Base(last.linear(), last.angular()),
                            Math.min(now - lastAt, RENEWAL_SECONDS));
            origin = reckoned.plus(Pose2d.ORIGIN.seenFrom(place(base)));
        }
        last = base;
        lastAt = now;
        Pose2d place = origin.plus(place(base));
        return report.withBase(base.linear(), base.angular(), place.x(), place.y(), place.yaw());
    }

    private static boolean leaps(RobotState.Base from, RobotState.Base to, RobotCommand.Base sent, double seconds) {
        double time = SPEED_MARGIN * (seconds + RENEWAL_SECONDS);
        return Math.hypot(to.x() - from.x(), to.y() - from.y())
                        > fastest(from.linear(), to.linear(), sent.linear()) * time + SLACK_METRES
                || Math.abs(Math.IEEEremainder(to.yaw() - from.yaw(), 2 * Math.PI))
                        > fastest(from.angular(), to.angular(), sent.angular()) * time + SLACK_RADIANS;
    }

    private static double fastest(double a, double b, double c) {
        return Math.max(Math.abs(a), Math.max(Math.abs(b), Math.abs(c)));
    }

    private static Pose2d place(RobotState.Base base) {
        return new Pose2d(base.x(), base.y(), base.yaw());
    }
}

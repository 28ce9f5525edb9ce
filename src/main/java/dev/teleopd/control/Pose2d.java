package dev.teleopd.control;

/** A pose on the floor. The yaw is not wrapped: it goes on counting through whole turns. */
public record Pose2d(double x, double y, double yaw) {
    public static final Pose2d ORIGIN = new Pose2d(0, 0, 0);

    /** A place that is given as seen from this one. */
    public Pose2d plus(Pose2d relative) {
        double cos = Math.cos(yaw);
        double sin = Math.sin(yaw);
        return new Pose2d(
                x + cos * relative.x - sin * relative.y, y + sin * relative.x + cos * relative.y, yaw + relative.yaw);
    }

    public Pose2d seenFrom(Pose2d origin) {
        return new Pose2d(0, 0, -origin.yaw).plus(new Pose2d(x - origin.x, y - origin.y, yaw));
    }

    Pose2d driven(RobotCommand.Base velocity, double seconds) {
        double turn = velocity.angular() * seconds;
        return plus(new Pose2d(0, 0, turn / 2)
                .plus(new Pose2d(velocity.linear() * seconds, velocity.lateral() * seconds, turn / 2)));
    }
}

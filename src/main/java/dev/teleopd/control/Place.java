package dev.teleopd.control;

/** A pose on the floor. The yaw is not wrapped: it goes on counting through whole turns. */
public record Place(double x, double y, double yaw) {
    public static final Place ORIGIN = new Place(0, 0, 0);

    /** A place that is given as seen from this one. */
    public Place plus(Place relative) {
        double cos = Math.cos(yaw);
        double sin = Math.sin(yaw);
        return new Place(
                x + cos * relative.x - sin * relative.y, y + sin * relative.x + cos * relative.y, yaw + relative.yaw);
    }

    public Place seenFrom(Place origin) {
        return new Place(0, 0, -origin.yaw).plus(new Place(x - origin.x, y - origin.y, yaw));
    }

    Place driven(RobotCommand.Base velocity, double seconds) {
        double way = velocity.linear() * seconds;
        double turn = velocity.angular() * seconds;
        return plus(new Place(way * Math.cos(turn / 2), way * Math.sin(turn / 2), turn));
    }
}

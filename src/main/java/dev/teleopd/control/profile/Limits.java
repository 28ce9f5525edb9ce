package dev.teleopd.control.profile;

/** The figures of {@code docs/safety.md}, in metres, radians and seconds. */
public record Limits(
        double speed,
        double turnSpeed,
        double homingSpeed,
        double lead,
        double turnLead,
        double inputTimeout,
        double handleTimeout,
        double operatorTimeout,
        double robotTimeout,
        double controlTimeout,
        double homingTimeout) {
    public static final Limits DEFAULT = new Limits(1, 4, 0.3, 0.15, 0.6, 0.25, 0.25, 1, 0.5, 0.25, 20);
}

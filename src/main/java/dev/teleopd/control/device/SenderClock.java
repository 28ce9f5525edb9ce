package dev.teleopd.control.device;

/** Judges messages by their sender's time stamps, whose clock has an unknown offset from ours. */
final class SenderClock {
    /** How fast the quickest known transit is forgotten, so that drift or a slower route is accepted in the end. */
    private static final double FORGETTING_RATE = 0.02;

    private final double timeout;
    private double newestStamp = Double.NEGATIVE_INFINITY;
    private double quickestTransit = Double.POSITIVE_INFINITY;
    private double judgedAt;

    SenderClock(double timeout) {
        this.timeout = timeout;
    }

    /** False for a message that was overtaken, or held up for longer than the time-out. */
    boolean isCurrent(double sentAt, double now) {
        if (sentAt < newestStamp) {
            return false;
        }
        newestStamp = sentAt;
        double transit = now - sentAt;
        quickestTransit = Math.min(transit, quickestTransit + FORGETTING_RATE * (now - judgedAt));
        judgedAt = now;
        return transit - quickestTransit < timeout;
    }
}

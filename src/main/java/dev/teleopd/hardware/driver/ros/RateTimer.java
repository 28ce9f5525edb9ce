package dev.teleopd.hardware.driver.ros;

/** Turns at a steady rate. A little lateness does not shift the later ones, and much is not made up for by a burst. */
final class RateTimer {
    private final double period;
    private double dueAt = Double.NEGATIVE_INFINITY;

    RateTimer(double perSecond) {
        this.period = 1 / perSecond;
    }

    /** Takes a turn if one is due. */
    boolean take(double now) {
        if (now < dueAt) {
            return false;
        }
        dueAt = (now - dueAt < period / 4 ? dueAt : now) + period;
        return true;
    }
}

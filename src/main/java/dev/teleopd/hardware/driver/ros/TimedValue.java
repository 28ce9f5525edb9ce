package dev.teleopd.hardware.driver.ros;

/** The newest value of something that a robot measures, and when it last arrived. */
final class TimedValue<T> {
    /** A stamp that is further back is not a late message: the robot's clock was set, and the next stamp counts from it. */
    private static final long CLOCK_STEP_NANOS = 1_000_000_000;

    private T value;
    private long stamp;
    private double receivedAt;

    TimedValue(T value, long stamp, double now) {
        this.value = value;
        this.stamp = stamp;
        this.receivedAt = now;
    }

    /**
     * Takes a value, unless its stamp shows that it is a repeat or was overtaken. Stamps are compared only with each
     * other, so the robot's clock may differ from ours.
     */
    void update(T newValue, long newStamp, double now) {
        if (newStamp > stamp || newStamp == 0) {
            value = newValue;
            stamp = newStamp;
            receivedAt = now;
        } else if (stamp - newStamp > CLOCK_STEP_NANOS) {
            stamp = newStamp;
        }
    }

    /** Takes what another source heard, unless it heard it earlier. */
    void updateFrom(TimedValue<T> other) {
        if (other.receivedAt >= receivedAt) {
            update(other.value, other.stamp, other.receivedAt);
        }
    }

    /** Another value from the same message. */
    <U> TimedValue<U> with(U derived) {
        return new TimedValue<>(derived, stamp, receivedAt);
    }

    T value() {
        return value;
    }

    double age(double now) {
        return now - receivedAt;
    }
}

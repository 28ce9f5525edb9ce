package dev.teleopd.hardware.driver.ros;

/**
 * Decides whether rosbridge may thin the joint states. It drops messages without looking into them, so a node that
 * always publishes just after another would never be heard. They are therefore thinned only after a whole second in
 * which they were too many and none was indispensable, and only for as long as none is.
 */
final class JointThrottle {
    private static final double WINDOW_SECONDS = 1;
    /** Well above what the throttle lets pass, so that jitter does not halve a rate that is near it. */
    private static final double MAX_MESSAGES_PER_SECOND = 150;

    private double windowStart = Double.NEGATIVE_INFINITY;
    private int messages;
    private boolean on;

    /** For each message of joint states. */
    void count(double now) {
        if (now - windowStart >= WINDOW_SECONDS) {
            on |= messages / (now - windowStart) > MAX_MESSAGES_PER_SECOND;
            restart(now);
        }
        messages++;
    }

    /** Losing messages could starve a joint. */
    void disable(double now) {
        on = false;
        restart(now);
    }

    boolean isOn() {
        return on;
    }

    private void restart(double now) {
        windowStart = now;
        messages = 0;
    }
}

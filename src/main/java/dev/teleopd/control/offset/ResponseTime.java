package dev.teleopd.control.offset;

import dev.teleopd.geometry.Range;

/** How long to wait for a robot to begin a move, judged by how long it took the last time. */
final class ResponseTime {
    private static final Range SECONDS = new Range(0.25, 0.6);
    private static final double MARGIN_SECONDS = 0.1;

    private double seconds = SECONDS.min();
    private double askedAt = Double.NEGATIVE_INFINITY;

    double seconds() {
        return seconds;
    }

    /** The goal has set out while the tool was at rest. */
    void asked(double now) {
        askedAt = now;
    }

    /** The tool is on the move. */
    void answered(double now) {
        if (now - askedAt < SECONDS.max()) {
            seconds = SECONDS.clamp(now - askedAt + MARGIN_SECONDS);
        }
        askedAt = Double.NEGATIVE_INFINITY;
    }
}

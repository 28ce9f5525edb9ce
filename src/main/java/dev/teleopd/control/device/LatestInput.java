package dev.teleopd.control.device;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The newest reading of a stream, for as long as it can be trusted. */
final class LatestInput<T> {
    /** Messages that follow each other faster than this are a backlog draining, not a person acting. */
    private static final double BURST_GAP = 0.02;
    /** A stream that stays that fast for this long is simply fast. */
    private static final double MAX_BURST_SECONDS = 0.2;

    private final double timeout;
    private @Nullable T newest;
    private double arrivedAt = Double.NEGATIVE_INFINITY;
    private double resumedAt;
    private boolean draining;

    LatestInput(double timeout) {
        this.timeout = timeout;
    }

    void put(T reading, double now) {
        if (now - arrivedAt >= timeout) {
            draining = true;
            resumedAt = now;
        } else {
            draining = isDraining(now);
        }
        newest = reading;
        arrivedAt = now;
    }

    /** Empty during a silence, and after one until the backlog has passed. */
    Optional<T> at(double now) {
        return now - arrivedAt >= timeout || isDraining(now) ? Optional.empty() : Optional.ofNullable(newest);
    }

    private boolean isDraining(double now) {
        return draining && now - arrivedAt < BURST_GAP && now - resumedAt < MAX_BURST_SECONDS;
    }
}

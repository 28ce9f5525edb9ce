package dev.teleopd.support;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Paces a loop in real time. A late turn is not made up for by a burst. */
public final class LoopPacer {
    private final long periodNanos;
    private long dueAt = System.nanoTime();

    public LoopPacer(double periodSeconds) {
        this.periodNanos = Math.round(periodSeconds * 1e9);
    }

    /** Returns once the condition holds, or the time is up. */
    public static void waitUntil(Clock clock, double seconds, BooleanSupplier condition) {
        double deadline = clock.seconds() + seconds;
        LoopPacer pacer = new LoopPacer(0.02);
        boolean waiting = true;
        while (waiting) {
            waiting = pacer.await() && !condition.getAsBoolean() && clock.seconds() < deadline;
        }
    }

    /** Waits for the next turn; false once the thread is interrupted. */
    public boolean await() {
        while (dueAt - System.nanoTime() > 0 && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(dueAt - System.nanoTime());
        }
        dueAt = Math.max(dueAt + periodNanos, System.nanoTime() + periodNanos / 2);
        return !Thread.currentThread().isInterrupted();
    }
}

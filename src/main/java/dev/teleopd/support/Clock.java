package dev.teleopd.support;

/** Monotonic time. Everything with a deadline is handed one, so that tests can step it. */
@FunctionalInterface
public interface Clock {
    /** Seconds since an arbitrary origin. Never steps with the wall clock. */
    double seconds();

    static Clock system() {
        long origin = System.nanoTime();
        return () -> (System.nanoTime() - origin) / 1e9;
    }
}

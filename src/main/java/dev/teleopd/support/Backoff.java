package dev.teleopd.support;

/** Waits between retries that double up to a ceiling. Not thread-safe. */
public final class Backoff {
    private final long firstMillis;
    private final long maxMillis;
    private long nextMillis;

    public Backoff(long firstMillis, long maxMillis) {
        this.firstMillis = firstMillis;
        this.maxMillis = maxMillis;
        this.nextMillis = firstMillis;
    }

    public long nextMillis() {
        long wait = nextMillis;
        nextMillis = Math.min(maxMillis, 2 * wait);
        return wait;
    }

    public void reset() {
        nextMillis = firstMillis;
    }
}

package dev.teleopd.support;

/** Waits between retries that double up to a ceiling. Not thread-safe. */
public final class Backoff {
    private final long firstMillis;
    private final long longestMillis;
    private long nextMillis;

    public Backoff(long firstMillis, long longestMillis) {
        this.firstMillis = firstMillis;
        this.longestMillis = longestMillis;
        this.nextMillis = firstMillis;
    }

    public long nextMillis() {
        long wait = nextMillis;
        nextMillis = Math.min(longestMillis, 2 * wait);
        return wait;
    }

    public void reset() {
        nextMillis = firstMillis;
    }
}

package dev.teleopd.support;

/** A token bucket: a burst is allowed, and refills at a steady rate. Not thread-safe. */
public final class RateLimit {
    private final Clock clock;
    private final double perSecond;
    private final double burst;
    private double tokens;
    private double refilledAt;

    public RateLimit(Clock clock, double perSecond, double burst) {
        this.clock = clock;
        this.perSecond = perSecond;
        this.burst = burst;
        this.tokens = burst;
        this.refilledAt = clock.seconds();
    }

    public boolean isExhausted() {
        double now = clock.seconds();
        tokens = Math.min(burst, tokens + (now - refilledAt) * perSecond);
        refilledAt = now;
        return tokens < 1;
    }

    public boolean tryAcquire() {
        if (isExhausted()) {
            return false;
        }
        tokens--;
        return true;
    }
}

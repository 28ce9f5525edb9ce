package dev.teleopd.driver;

import dev.teleopd.support.Clock;
import dev.teleopd.support.RateLimit;

/** How fast a robot may send. Beyond it, reading takes the time that control and video need, and states grow old unseen. */
public final class FloodLimit {
    private static final int PER_SECOND = 5000;
    public static final String EXCEEDED = "sends more than " + PER_SECOND + " messages a second";

    private FloodLimit() {}

    /** The burst leaves room for what piles up while the network or the daemon pauses. */
    public static RateLimit forConnection(Clock clock) {
        return new RateLimit(clock, PER_SECOND, 2 * PER_SECOND);
    }
}

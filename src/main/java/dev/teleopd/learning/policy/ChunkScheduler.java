package dev.teleopd.learning.policy;

/** When to ask for the next chunk: so early that a somewhat slow answer still comes before the buffer is empty. */
final class ChunkScheduler {
    private static final double MARGIN = 1.25;
    private static final double SLACK_SECONDS = 0.08;

    private double expected;

    /** One slow answer raises the expectation at once; quick ones lower it gradually. */
    void answeredIn(double seconds) {
        expected = Math.max(seconds, 0.8 * expected + 0.2 * seconds);
    }

    boolean isDue(double bufferedSeconds) {
        return bufferedSeconds <= MARGIN * expected + SLACK_SECONDS;
    }
}

package dev.teleopd.hardware.driver.ros;

import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Notices a queue that builds up between us and the peer, from numbered probes that it returns. A peer that has never
 * returned one is not held to it.
 */
final class LatencyProbe {
    private final double timeout;
    /** Bounded, because the connection ends once the oldest is overdue. */
    private final NavigableMap<Long, Double> unanswered = new TreeMap<>();

    private long sent;
    private long answered;

    LatencyProbe(double timeout) {
        this.timeout = timeout;
    }

    /** The number of a probe that is sent now. */
    long send(double now) {
        sent++;
        if (answered > 0) {
            unanswered.put(sent, now);
        }
        return sent;
    }

    /** It also stands for the earlier ones, which may have been dropped. */
    void answer(long number) {
        if (number > answered && number <= sent) {
            answered = number;
            unanswered.headMap(number, true).clear();
        }
    }

    boolean isOverdue(double now) {
        return !unanswered.isEmpty() && now - unanswered.firstEntry().getValue() > timeout;
    }

    /** Whether the peer has handled all that was sent before the last probe. */
    boolean isSettled() {
        return answered == sent;
    }
}

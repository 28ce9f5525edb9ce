package dev.teleopd.support;

import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.DoubleAdder;

/** Counts durations by size. Any thread may add or read, and none waits. */
public final class DurationHistogram {
    private final List<Double> bounds;
    private final AtomicLongArray counts;
    private final DoubleAdder sum = new DoubleAdder();

    /** Each bucket's upper bound in seconds, ascending. One more bucket takes all that is larger. */
    public DurationHistogram(Double... bounds) {
        this.bounds = List.of(bounds);
        this.counts = new AtomicLongArray(bounds.length + 1);
    }

    public void add(double seconds) {
        int bucket = 0;
        while (bucket < bounds.size() && seconds > bounds.get(bucket)) {
            bucket++;
        }
        counts.incrementAndGet(bucket);
        sum.add(seconds);
    }

    public List<Double> bounds() {
        return bounds;
    }

    public long count(int bucket) {
        return counts.get(bucket);
    }

    public double sum() {
        return sum.sum();
    }
}

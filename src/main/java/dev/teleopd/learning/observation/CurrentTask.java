package dev.teleopd.learning.observation;

import dev.teleopd.support.Clock;
import java.util.function.UnaryOperator;

/** The present task, which the operator changes and recordings and policies read. Any thread may call it. */
public final class CurrentTask {
    private final Clock clock;
    private Task current;
    private Task previous;
    private double changedAt = Double.NEGATIVE_INFINITY;

    public CurrentTask(Task task, Clock clock) {
        this.clock = clock;
        this.current = task;
        this.previous = task;
    }

    public synchronized Task current() {
        return current;
    }

    /** For a reader that is a moment behind. */
    public synchronized Task at(double time) {
        return time < changedAt ? previous : current;
    }

    public synchronized Task change(UnaryOperator<Task> change) {
        previous = current;
        current = change.apply(current);
        changedAt = clock.seconds();
        return current;
    }
}

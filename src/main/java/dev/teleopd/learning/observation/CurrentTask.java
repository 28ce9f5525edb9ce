package dev.teleopd.learning.observation;

import dev.teleopd.support.Clock;
import java.util.function.UnaryOperator;

/** The present task, which the operator changes and recordings and policies read. Any thread may call it. */
public final class CurrentTask {
    private final Clock clock;
    private Task present;
    private Task before;
    private double changedAt = Double.NEGATIVE_INFINITY;

    public CurrentTask(Task task, Clock clock) {
        this.clock = clock;
        this.present = task;
        this.before = task;
    }

    public synchronized Task present() {
        return present;
    }

    /** For a reader that is a moment behind. */
    public synchronized Task at(double time) {
        return time < changedAt ? before : present;
    }

    public synchronized Task change(UnaryOperator<Task> change) {
        before = present;
        present = change.apply(present);
        changedAt = clock.seconds();
        return present;
    }
}

package dev.teleopd.app.daemon;

import java.util.ArrayDeque;
import java.util.Deque;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Undoes the steps of a start that has not finished, the last one first. */
final class StartupRollback implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StartupRollback.class);

    private final Deque<Runnable> steps = new ArrayDeque<>();

    void add(Runnable undo) {
        steps.push(undo);
    }

    void remove(Runnable undo) {
        steps.remove(undo);
    }

    /** The start has succeeded. */
    void cancel() {
        steps.clear();
    }

    @Override
    public void close() {
        while (!steps.isEmpty()) {
            try {
                steps.pop().run();
            } catch (RuntimeException e) {
                LOG.warn("A part of the failed start could not be closed", e);
            }
        }
    }
}

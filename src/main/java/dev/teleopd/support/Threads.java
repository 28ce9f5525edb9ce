package dev.teleopd.support;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Named daemon threads: none of them keeps the JVM alive, so a hung driver cannot block the exit. */
public final class Threads {
    private static final Logger LOG = LoggerFactory.getLogger(Threads.class);

    private Threads() {}

    public static Thread create(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.setDaemon(true);
        return thread;
    }

    /** Runs a task at a steady rate until the thread is interrupted. A task that throws is logged and run again. */
    public static Thread periodic(String name, double periodSeconds, Runnable task) {
        return create(name, () -> {
            LoopPacer pacer = new LoopPacer(periodSeconds);
            while (pacer.await()) {
                try {
                    task.run();
                } catch (RuntimeException e) {
                    LOG.error("{} failed", name, e);
                }
            }
        });
    }

    public static void join(Thread thread, long millis) {
        try {
            thread.join(Math.max(1, millis));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

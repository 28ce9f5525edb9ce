package dev.teleopd.testing;

import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits for what another thread will do. The patience is long because it measures nothing. */
public final class Await {
    private Await() {}

    public static void until(String what, BooleanSupplier condition) {
        long giveUpAt = System.nanoTime() + TimeUnit.SECONDS.toNanos(20);
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() > giveUpAt) {
                throw new AssertionError("never happened: " + what);
            }
            LockSupport.parkNanos(2_000_000);
        }
    }

    /** The shared threads of Netty, JNA and the JDK do not count: they linger for a while, and end by themselves. */
    public static void endOfThreadsSince(Set<Thread> before) {
        until(
                "the end of its threads",
                () -> Thread.getAllStackTraces().keySet().stream()
                        .allMatch(thread -> before.contains(thread)
                                || thread.getName().matches("globalEventExecutor.*|JNA Cleaner|process reaper")));
    }
}

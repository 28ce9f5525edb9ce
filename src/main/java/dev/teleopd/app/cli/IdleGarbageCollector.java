package dev.teleopd.app.cli;

import java.util.function.BooleanSupplier;

/** Collects the heap while the robot stands still, so that the JVM seldom has to while it moves. */
final class IdleGarbageCollector implements Runnable {
    static final double PERIOD_SECONDS = 2;
    /** More than the young generation holds. */
    private static final long MIN_GROWTH_BYTES = 40 << 20;

    private final BooleanSupplier engaged;
    private long live = used();

    IdleGarbageCollector(BooleanSupplier engaged) {
        this.engaged = engaged;
    }

    @Override
    public void run() {
        if (used() > live + MIN_GROWTH_BYTES && !engaged.getAsBoolean()) {
            System.gc();
            live = used();
        }
        live = Math.min(live, used());
    }

    private static long used() {
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}

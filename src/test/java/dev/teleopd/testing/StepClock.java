package dev.teleopd.testing;

import dev.teleopd.support.Clock;
import java.util.concurrent.atomic.AtomicLong;

/** A clock that moves only when told to. */
public final class StepClock implements Clock {
    private final AtomicLong micros = new AtomicLong();

    @Override
    public double seconds() {
        return micros.get() / 1e6;
    }

    public void advance(double seconds) {
        micros.addAndGet(Math.round(seconds * 1e6));
    }
}

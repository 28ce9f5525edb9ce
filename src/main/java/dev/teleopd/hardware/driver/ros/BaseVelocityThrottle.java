package dev.teleopd.hardware.driver.ros;

import java.util.Optional;

/**
 * Decides when a base velocity is published. Astra's base adds a fixed time of travel for each message, so the rate
 * must not depend on the input: a change waits for the next turn, and so does a new start after a stop. Only a stop goes
 * out at once.
 */
final class BaseVelocityThrottle {
    /** A velocity is repeated to the driver every 0.1 s or sooner. Without that, we must not repeat it either. */
    private static final double MAX_SILENCE_SECONDS = 0.3;

    record Velocity(double linear, double angular) {
        static final Velocity ZERO = new Velocity(0, 0);

        boolean moves() {
            return linear != 0 || angular != 0;
        }
    }

    private final RateTimer timer;
    private Velocity wanted = Velocity.ZERO;
    private double wantedAt;
    private boolean stopPending;

    BaseVelocityThrottle(double perSecond) {
        this.timer = new RateTimer(perSecond);
    }

    void drive(Velocity velocity, double now) {
        wanted = velocity;
        wantedAt = now;
        stopPending |= !velocity.moves();
    }

    /** Stops the base if it is being driven. */
    void cancel() {
        stopPending |= wanted.moves();
        wanted = Velocity.ZERO;
    }

    Optional<Velocity> due(double now) {
        if (now - wantedAt > MAX_SILENCE_SECONDS) {
            cancel();
        }
        if (stopPending) {
            stopPending = false;
            return Optional.of(Velocity.ZERO);
        }
        return wanted.moves() && timer.take(now) ? Optional.of(wanted) : Optional.empty();
    }
}

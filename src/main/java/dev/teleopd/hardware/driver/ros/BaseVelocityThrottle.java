package dev.teleopd.hardware.driver.ros;

import dev.teleopd.control.RobotCommand.Base;
import java.util.Optional;

/**
 * Decides when a base velocity is published. Astra's base adds a fixed time of travel for each message, so the rate
 * must not depend on the input: a change waits for the next turn, and so does a new start after a stop. Only a stop goes
 * out at once.
 */
final class BaseVelocityThrottle {
    /** A velocity is repeated to the driver every 0.1 s or sooner. Without that, we must not repeat it either. */
    private static final double MAX_SILENCE_SECONDS = 0.3;

    private final RateTimer timer;
    private Base wanted = Base.ZERO;
    private double wantedAt;
    private boolean stopPending;

    BaseVelocityThrottle(double perSecond) {
        this.timer = new RateTimer(perSecond);
    }

    void drive(Base velocity, double now) {
        wanted = velocity;
        wantedAt = now;
        stopPending |= velocity.equals(Base.ZERO);
    }

    /** Stops the base if it is being driven. */
    void cancel() {
        stopPending |= !wanted.equals(Base.ZERO);
        wanted = Base.ZERO;
    }

    Optional<Base> due(double now) {
        if (now - wantedAt > MAX_SILENCE_SECONDS) {
            cancel();
        }
        if (stopPending) {
            stopPending = false;
            return Optional.of(Base.ZERO);
        }
        return !wanted.equals(Base.ZERO) && timer.take(now) ? Optional.of(wanted) : Optional.empty();
    }
}

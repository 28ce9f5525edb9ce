package dev.teleopd.control;

import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/** Passes over readings that jump away and come back. One that keeps away is taken, a little late. */
final class Debouncer<T> {
    private final ToDoubleBiFunction<T, T> distance;
    private final double maxStep;
    private final double seconds;
    private @Nullable T taken;
    private double steadyAt;

    Debouncer(ToDoubleBiFunction<T, T> distance, double maxStep, double seconds) {
        this.distance = distance;
        this.maxStep = maxStep;
        this.seconds = seconds;
    }

    boolean takes(T reading, double now) {
        boolean steady = taken != null && distance.applyAsDouble(taken, reading) <= maxStep;
        steadyAt = steady ? now : steadyAt;
        if (steady || taken == null || now - steadyAt > seconds) {
            taken = reading;
            return true;
        }
        return false;
    }
}

package dev.teleopd.control;

import dev.teleopd.geometry.Range;
import java.util.List;

/** At least one setpoint, {@code period} seconds apart. The last one lasts for a period too. */
public record Trajectory(double period, List<Setpoint> steps) {
    public double seconds() {
        return period * steps.size();
    }

    /** Interpolated; before the start it is the first, and after the end the last. */
    Setpoint at(double seconds) {
        double position = new Range(0, steps.size() - 1).clamp(seconds / period);
        int index = (int) position;
        return steps.get(index).toward(steps.get(Math.min(index + 1, steps.size() - 1)), position - index);
    }
}

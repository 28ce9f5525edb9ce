package dev.teleopd.geometry;

/** A closed interval. */
public record Range(double min, double max) {
    public static final Range UNIT = new Range(0, 1);
    public static final Range SIGNED_UNIT = new Range(-1, 1);

    public double clamp(double value) {
        return Math.max(min, Math.min(max, value));
    }

    public boolean contains(double value) {
        return min <= value && value <= max;
    }

    public Range including(double value) {
        return new Range(Math.min(min, value), Math.max(max, value));
    }
}

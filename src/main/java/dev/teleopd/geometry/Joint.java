package dev.teleopd.geometry;

import org.jspecify.annotations.Nullable;

/**
 * A URDF joint.
 *
 * @param origin the child link in the parent link's frame while the joint is at zero
 * @param speed in metres or radians a second; zero where the URDF gives none
 * @param effort the most force or torque, in N or N m; zero where the URDF gives none
 */
public record Joint(
        String name,
        Kind kind,
        String parent,
        String child,
        Pose origin,
        Vec3 axis,
        Range range,
        double speed,
        double effort,
        @Nullable Mimic mimic) {

    private static final Range WRAPPED = new Range(-Math.PI - 1e-3, 2 * Math.PI + 1e-3);

    /** A continuous joint is a revolute one with an endless range. */
    public enum Kind {
        FIXED,
        REVOLUTE,
        PRISMATIC
    }

    /** Ties a joint's value to another joint's. */
    public record Mimic(String joint, double multiplier, double offset) {}

    Joint withPrefix(String prefix) {
        return new Joint(
                prefix + name,
                kind,
                prefix + parent,
                prefix + child,
                origin,
                axis,
                range,
                speed,
                effort,
                mimic == null ? null : new Mimic(prefix + mimic.joint(), mimic.multiplier(), mimic.offset()));
    }

    /** The URDF's speed, or a cautious one where it gives none. */
    public double fullSpeed() {
        if (speed > 0) {
            return speed;
        }
        return kind == Kind.PRISMATIC ? 0.5 : 3;
    }

    /** Whether a robot may have left whole turns out of this value, to report it within ±π or within 0 to 2π. */
    public boolean mayBeWrapped(double value) {
        return isEndless() && WRAPPED.contains(value);
    }

    /** How far the joint turned or slid between two reports. */
    public double travel(double from, double to) {
        return (mayBeWrapped(from) && mayBeWrapped(to) ? nearestTurn(to, from) : to) - from;
    }

    /** Of the values that put an endless joint at this angle, the one nearest to {@code near}. */
    public double nearestTurn(double value, double near) {
        return isEndless() ? value + 2 * Math.PI * Math.rint((near - value) / (2 * Math.PI)) : value;
    }

    private boolean isEndless() {
        return kind == Kind.REVOLUTE && Double.isInfinite(range.max() - range.min());
    }

    public Pose parentFromChild(double value) {
        return switch (kind) {
            case FIXED -> origin;
            case REVOLUTE -> origin.times(new Pose(Vec3.ZERO, Rotation.fromVector(axis.times(value))));
            case PRISMATIC -> origin.times(new Pose(axis.times(value), Rotation.IDENTITY));
        };
    }
}

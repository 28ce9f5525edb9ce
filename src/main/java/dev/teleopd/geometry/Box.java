package dev.teleopd.geometry;

/** A box whose edges follow the axes. */
public record Box(Range x, Range y, Range z) {
    public Vec3 clamp(Vec3 point) {
        return new Vec3(x.clamp(point.x()), y.clamp(point.y()), z.clamp(point.z()));
    }

    public boolean contains(Vec3 point) {
        return covers(point) && z.contains(point.z());
    }

    /** Whether the point is in, above or below the box. */
    public boolean covers(Vec3 point) {
        return x.contains(point.x()) && y.contains(point.y());
    }

    /** The smallest box that holds this one and the point. */
    public Box including(Vec3 point) {
        return new Box(x.including(point.x()), y.including(point.y()), z.including(point.z()));
    }

    public Vec3 centre() {
        return new Vec3(x.min() + x.max(), y.min() + y.max(), z.min() + z.max()).times(0.5);
    }

    public Vec3 size() {
        return new Vec3(x.max() - x.min(), y.max() - y.min(), z.max() - z.min());
    }
}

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

    /** The smallest box around this one, after it has been moved to the pose. */
    public Box placedAt(Pose pose) {
        Vec3 first = pose.apply(new Vec3(x.min(), y.min(), z.min()));
        Box around = new Box(
                new Range(first.x(), first.x()), new Range(first.y(), first.y()), new Range(first.z(), first.z()));
        for (int corner = 1; corner < 8; corner++) {
            around = around.including(pose.apply(new Vec3(
                    (corner & 1) == 0 ? x.min() : x.max(),
                    (corner & 2) == 0 ? y.min() : y.max(),
                    (corner & 4) == 0 ? z.min() : z.max())));
        }
        return around;
    }
}

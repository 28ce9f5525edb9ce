package dev.teleopd.geometry;

/**
 * A rigid transform: rotate, then translate. {@code baseFromTool} is the tool's pose in the base frame, and maps tool
 * coordinates to base coordinates. A pose is always finite: the constructor throws {@link IllegalArgumentException}
 * otherwise.
 */
public record Pose(Vec3 position, Rotation rotation) {
    public static final Pose IDENTITY = new Pose(Vec3.ZERO, Rotation.IDENTITY);

    public Pose {
        if (!position.isFinite()) {
            throw new IllegalArgumentException("a position must be finite");
        }
    }

    public static Pose at(double x, double y, double z) {
        return new Pose(new Vec3(x, y, z), Rotation.IDENTITY);
    }

    /** {@code aFromB.times(bFromC)} is {@code aFromC}. */
    public Pose times(Pose other) {
        return new Pose(apply(other.position), rotation.times(other.rotation));
    }

    public Pose inverse() {
        Rotation back = rotation.inverse();
        return new Pose(back.apply(position).times(-1), back);
    }

    public Vec3 apply(Vec3 point) {
        return rotation.apply(point).plus(position);
    }

    /** This pose shifted, and turned about its own position; both are in the parent frame's axes. */
    public Pose moved(Vec3 shift, Vec3 turn) {
        return new Pose(position.plus(shift), rotation.turned(turn));
    }

    /** The pose on the straight way to {@code target} that is at most so far from this one. */
    public Pose toward(Pose target, double metres, double radians) {
        if (isNear(target, metres, radians)) {
            return target;
        }
        return moved(
                target.position.minus(position).atMost(metres),
                rotation.turnTo(target.rotation).atMost(radians));
    }

    public double distanceTo(Pose other) {
        return position.distanceTo(other.position);
    }

    public double angleTo(Pose other) {
        return rotation.angleTo(other.rotation);
    }

    public boolean isNear(Pose other, double metres, double radians) {
        return distanceTo(other) <= metres && angleTo(other) <= radians;
    }
}

package dev.teleopd.geometry;

/**
 * An active rotation, as a unit quaternion with {@code w >= 0}. The constructor normalises, and throws {@link
 * IllegalArgumentException} for a quaternion that is zero or not finite.
 */
public record Rotation(double w, double x, double y, double z) {
    public static final Rotation IDENTITY = new Rotation(1, 0, 0, 0);

    public Rotation {
        double norm = Math.sqrt(w * w + x * x + y * y + z * z);
        if (!Double.isFinite(norm) || norm < 1e-9) {
            throw new IllegalArgumentException("a quaternion must be finite and not zero");
        }
        double scale = (w < 0 ? -1 : 1) / norm;
        w *= scale;
        x *= scale;
        y *= scale;
        z *= scale;
    }

    /** The rotation about the vector's direction, by its length in radians. */
    public static Rotation fromVector(Vec3 vector) {
        double angle = vector.norm();
        double scale = angle < 1e-9 ? 0.5 : Math.sin(angle / 2) / angle;
        return new Rotation(Math.cos(angle / 2), vector.x() * scale, vector.y() * scale, vector.z() * scale);
    }

    /** {@code Rz(yaw) Ry(pitch) Rx(roll)}, as in URDF. */
    public static Rotation fromRollPitchYaw(double roll, double pitch, double yaw) {
        return fromVector(Vec3.Z.times(yaw))
                .times(fromVector(Vec3.Y.times(pitch)))
                .times(fromVector(Vec3.X.times(roll)));
    }

    /**
     * From the first two rows of its matrix, which need only be roughly of length one and at right angles. Throws {@link
     * IllegalArgumentException} if they span no plane.
     */
    public static Rotation fromRows(Vec3 first, Vec3 second) {
        if (!(first.cross(second).norm() > 1e-6)) {
            throw new IllegalArgumentException("two rows of a rotation must span a plane");
        }
        Vec3 a = first.unit();
        Vec3 c = a.cross(second).unit();
        Vec3 b = c.cross(a);
        // Each is the quaternion times one of its own parts; the largest is the most exact.
        double[][] multiples = {
            {1 + a.x() + b.y() + c.z(), c.y() - b.z(), a.z() - c.x(), b.x() - a.y()},
            {c.y() - b.z(), 1 + a.x() - b.y() - c.z(), a.y() + b.x(), a.z() + c.x()},
            {a.z() - c.x(), a.y() + b.x(), 1 - a.x() + b.y() - c.z(), b.z() + c.y()},
            {b.x() - a.y(), a.z() + c.x(), b.z() + c.y(), 1 - a.x() - b.y() + c.z()}
        };
        int best = 0;
        for (int i = 1; i < multiples.length; i++) {
            best = multiples[i][i] > multiples[best][best] ? i : best;
        }
        return new Rotation(multiples[best][0], multiples[best][1], multiples[best][2], multiples[best][3]);
    }

    /** The inverse of {@link #fromVector}, no longer than pi. */
    public Vec3 toVector() {
        Vec3 axis = new Vec3(x, y, z);
        double sine = axis.norm();
        return axis.times(sine < 1e-9 ? 2 : 2 * Math.atan2(sine, w) / sine);
    }

    /** The rotation that applies {@code other} first and then this one. */
    public Rotation times(Rotation other) {
        return new Rotation(
                w * other.w - x * other.x - y * other.y - z * other.z,
                w * other.x + x * other.w + y * other.z - z * other.y,
                w * other.y - x * other.z + y * other.w + z * other.x,
                w * other.z + x * other.y - y * other.x + z * other.w);
    }

    public Rotation inverse() {
        return new Rotation(w, -x, -y, -z);
    }

    public Vec3 apply(Vec3 vector) {
        Vec3 axis = new Vec3(x, y, z);
        Vec3 twice = axis.cross(vector).times(2);
        return vector.plus(twice.times(w)).plus(axis.cross(twice));
    }

    /** The shortest turn from this rotation to {@code other}, as a rotation vector in the parent frame's axes. */
    public Vec3 turnTo(Rotation other) {
        return other.times(inverse()).toVector();
    }

    /** This rotation followed by a turn, given as a rotation vector in the parent frame's axes. */
    public Rotation turned(Vec3 turn) {
        return fromVector(turn).times(this);
    }

    public double angleTo(Rotation other) {
        return turnTo(other).norm();
    }
}

package dev.teleopd.geometry;

/**
 * A rigid body's mass in kilograms, and its inertia in kg m².
 *
 * @param pose the centre of mass, and the axes of the inertia
 * @param moments ixx, iyy and izz
 * @param products ixy, ixz and iyz
 */
public record Inertial(double mass, Pose pose, Vec3 moments, Vec3 products) {
    /** Of a filled solid. Its inertia is that of the box around it, which is near enough for an estimate. */
    public static Inertial of(Solid solid, double kilogramsPerCubicMetre) {
        Vec3 size = solid.size();
        double shareOfBox =
                switch (solid.shape()) {
                    case BOX -> 1;
                    case CYLINDER -> Math.PI / 4;
                    case SPHERE -> Math.PI / 6;
                };
        double mass = kilogramsPerCubicMetre * shareOfBox * size.x() * size.y() * size.z();
        double all = size.dot(size);
        Vec3 moments = new Vec3(all - size.x() * size.x(), all - size.y() * size.y(), all - size.z() * size.z());
        return new Inertial(mass, solid.pose(), moments.times(mass / 12), Vec3.ZERO);
    }

    /** Whether the inertia is positive definite, as that of every real body is. */
    boolean isPossible() {
        Vec3 first = new Vec3(moments.x(), products.x(), products.y());
        Vec3 second = new Vec3(products.x(), moments.y(), products.z());
        Vec3 third = new Vec3(products.y(), products.z(), moments.z());
        return moments.x() > 0
                && first.cross(second).z() > 0
                && first.cross(second).dot(third) > 0;
    }
}

package dev.teleopd.control.tracking;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;

/**
 * How far a corner is seen from where a pose puts it, in pixels, and how that changes with the pose. A change of pose is
 * six numbers: a shift, and a turn about the handle's own origin, both in the camera's axes.
 *
 * @param lever from the handle's origin to the corner, in the camera's axes
 * @param byX the change of the predicted x as the corner moves in space; likewise {@code byY}
 */
record Reprojection(double errorX, double errorY, Vec3 lever, Vec3 byX, Vec3 byY) {
    /** Keeps a guess that has strayed behind the camera finite; it is refused later. */
    private static final double MIN_DEPTH_METRES = 0.01;

    static Reprojection of(MarkerObservation sighting, int corner, Pose pose, double focalLength) {
        Vec3 lever = pose.rotation().apply(sighting.sticker.corners[corner]);
        Vec3 point = lever.plus(pose.position());
        double depth = Math.max(point.z(), MIN_DEPTH_METRES);
        double x = point.x() / depth;
        double y = point.y() / depth;
        double scale = focalLength / depth;
        return new Reprojection(
                focalLength * (sighting.x[corner] - x),
                focalLength * (sighting.y[corner] - y),
                lever,
                new Vec3(scale, 0, -scale * x),
                new Vec3(0, scale, -scale * y));
    }

    double squaredError() {
        return errorX * errorX + errorY * errorY;
    }

    /** Writes the six derivatives by the pose, for {@link #byX} or {@link #byY}, to the start of the row. */
    void byPose(Vec3 byPoint, double[] row) {
        Vec3 byTurn = lever.cross(byPoint);
        row[0] = byPoint.x();
        row[1] = byPoint.y();
        row[2] = byPoint.z();
        row[3] = byTurn.x();
        row[4] = byTurn.y();
        row[5] = byTurn.z();
    }
}

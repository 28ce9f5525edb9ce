package dev.teleopd.control.tracking;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import org.ejml.data.DMatrixRMaj;

/** A small change of pose as a column of six: a shift, then a turn about the pose's own position. */
final class Twists {
    private Twists() {}

    static DMatrixRMaj between(Pose from, Pose to) {
        Vec3 shift = to.position().minus(from.position());
        Vec3 turn = from.rotation().turnTo(to.rotation());
        return new DMatrixRMaj(new double[] {shift.x(), shift.y(), shift.z(), turn.x(), turn.y(), turn.z()});
    }

    static Pose apply(Pose pose, DMatrixRMaj twist) {
        return pose.moved(shift(twist), turn(twist));
    }

    static Vec3 shift(DMatrixRMaj twist) {
        return Vec3.of(twist.data, 0);
    }

    static Vec3 turn(DMatrixRMaj twist) {
        return Vec3.of(twist.data, 3);
    }
}

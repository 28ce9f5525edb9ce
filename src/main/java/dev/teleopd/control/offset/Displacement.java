package dev.teleopd.control.offset;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;

/** The way from one pose to another, in the base's axes. Its length counts a turn as the travel of a gripper's end. */
public record Displacement(Vec3 shift, Vec3 turn) {
    public static final Displacement ZERO = new Displacement(Vec3.ZERO, Vec3.ZERO);

    private static final double METRES_PER_RADIAN = 0.2;

    public static Displacement between(Pose from, Pose to) {
        return new Displacement(
                to.position().minus(from.position()), from.rotation().turnTo(to.rotation()));
    }

    public static Displacement up(double metres) {
        return new Displacement(Vec3.Z.times(metres), Vec3.ZERO);
    }

    public Pose appliedTo(Pose pose) {
        return equals(ZERO) ? pose : pose.moved(shift, turn);
    }

    Displacement plus(Displacement other) {
        return new Displacement(shift.plus(other.shift), turn.plus(other.turn));
    }

    Displacement minus(Displacement other) {
        return plus(other.times(-1));
    }

    Displacement times(double factor) {
        return new Displacement(shift.times(factor), turn.times(factor));
    }

    double dot(Displacement other) {
        return shift.dot(other.shift) + METRES_PER_RADIAN * METRES_PER_RADIAN * turn.dot(other.turn);
    }

    public double length() {
        return Math.sqrt(dot(this));
    }

    Displacement atMost(double metres) {
        double length = length();
        return length <= metres ? this : times(metres / length);
    }

    /** The upward part, or zero. */
    double rise() {
        return Math.max(0, shift.z());
    }

    /** The part that is sideways or downward, where no weight draws a goal. */
    double againstObstacle() {
        return shift.minus(Vec3.Z.times(rise())).norm();
    }
}

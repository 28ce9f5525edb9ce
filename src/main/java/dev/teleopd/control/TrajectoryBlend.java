package dev.teleopd.control;

import dev.teleopd.control.offset.Displacement;
import dev.teleopd.control.profile.Limits;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;

/**
 * The gap between an arm's goal and a path that it is to join. It closes like a critically damped spring, from rest
 * and no faster than homing, so that neither a new chunk of actions nor a distant start is felt as a jolt.
 */
final class TrajectoryBlend {
    /** In radians a second: a small gap is gone in a quarter of a second. */
    static final double STIFFNESS = 20;

    private final Gap shift;
    private final Gap turn;

    TrajectoryBlend(Limits limits) {
        double share = Math.min(1, limits.homingSpeed() / limits.speed());
        this.shift = new Gap(share * limits.speed());
        this.turn = new Gap(share * limits.turnSpeed());
    }

    /** The gap keeps its speed, so that blends may follow each other closely. */
    void open(Pose goal, Pose path) {
        shift.size = goal.position().minus(path.position());
        turn.size = path.rotation().turnTo(goal.rotation());
    }

    /** The goal was shifted, and is to come back to the path no faster than from any other gap. */
    void widen(Displacement by) {
        shift.size = shift.size.plus(by.shift());
        turn.size = turn.size.plus(by.turn());
    }

    /** Where the goal should be after this step. */
    Pose close(Pose path, double seconds) {
        return path.moved(shift.close(seconds), turn.close(seconds));
    }

    void rest() {
        shift.speed = Vec3.ZERO;
        turn.speed = Vec3.ZERO;
    }

    boolean isClosed() {
        return shift.size.norm() < 1e-3 && turn.size.norm() < 5e-3;
    }

    private static final class Gap {
        private final double fastest;
        private Vec3 size = Vec3.ZERO;
        private Vec3 speed = Vec3.ZERO;

        Gap(double fastest) {
            this.fastest = fastest;
        }

        Vec3 close(double seconds) {
            Vec3 wanted = size.times(-STIFFNESS / 2).atMost(fastest);
            speed = speed.plus(wanted.minus(speed).times(-Math.expm1(-2 * STIFFNESS * seconds)));
            size = size.plus(speed.times(seconds));
            return size;
        }
    }
}

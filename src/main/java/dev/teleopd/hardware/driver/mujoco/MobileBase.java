package dev.teleopd.hardware.driver.mujoco;

import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;

/** The controller of a base. It limits acceleration, and stops by itself when its commands cease. */
final class MobileBase {
    /** In m/s² and rad/s². */
    private static final double ACCELERATION = 2;

    private static final double TIMEOUT_SECONDS = 0.3;

    // Each holds the forward speed as x, the sideways one as y, and the turning speed as z.
    private Vec3 commanded = Vec3.ZERO;
    private Vec3 present = Vec3.ZERO;
    private double secondsLeft;

    void drive(double forward, double left, double turn) {
        commanded = new Vec3(forward, left, turn);
        secondsLeft = TIMEOUT_SECONDS;
    }

    void halt() {
        secondsLeft = 0;
        present = Vec3.ZERO;
    }

    /** The velocities along the room's x and y, and of the yaw. */
    double[] advance(double seconds, double yaw) {
        secondsLeft -= seconds;
        Vec3 wanted = secondsLeft > 0 ? commanded : Vec3.ZERO;
        present = present.plus(wanted.minus(present).atMost(ACCELERATION * seconds));
        Vec3 inRoom = Rotation.fromRollPitchYaw(0, 0, yaw).apply(present);
        return new double[] {inRoom.x(), inRoom.y(), inRoom.z()};
    }
}

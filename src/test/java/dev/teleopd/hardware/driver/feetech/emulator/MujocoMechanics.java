package dev.teleopd.hardware.driver.feetech.emulator;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.hardware.driver.mujoco.TorqueDrivenRobot;
import java.util.List;

/** An SO-101 with inertia, which meets its table, a cube and itself. */
final class MujocoMechanics implements Mechanics {
    private static final double STALL_NEWTON_METRES = 2.9;
    private static final double MAX_PLACEMENT_ERROR_RADIANS = 0.002;

    /** A limp gear is a spring that slips once it is bent so far. */
    private static final double SLIP_RADIANS = 0.003;

    private final TorqueDrivenRobot robot =
            new TorqueDrivenRobot(ProfileReader.read("so101"), STALL_NEWTON_METRES, EmulatedServo.FREE_SPEED);
    private final double[] stuckAt = new double[6];

    @Override
    public void step(List<EmulatedServo> servos) {
        double[] powers = new double[stuckAt.length];
        for (int i = 0; i < powers.length; i++) {
            EmulatedServo servo = servos.get(i);
            double angle = servo.joint.angle;
            if (Math.abs(robot.angle(i) - angle) > MAX_PLACEMENT_ERROR_RADIANS) {
                robot.place(i, angle);
            }
            stuckAt[i] = Math.max(angle - SLIP_RADIANS, Math.min(angle + SLIP_RADIANS, stuckAt[i]));
            double friction = SpringMechanics.LIMP_FRICTION * (stuckAt[i] - angle) / SLIP_RADIANS;
            powers[i] = servo.joint.externalLoad + (servo.isDriving() ? servo.motorTorque() : friction);
        }
        robot.step(powers);
        for (int i = 0; i < powers.length; i++) {
            Joint joint = servos.get(i).joint;
            double next = joint.heldByHand ? joint.angle : joint.nearestReachable(robot.angle(i));
            joint.speed = (next - joint.angle) / STEP_SECONDS;
            joint.angle = next;
        }
    }
}

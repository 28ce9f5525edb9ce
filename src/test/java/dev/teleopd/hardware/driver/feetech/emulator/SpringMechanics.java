package dev.teleopd.hardware.driver.feetech.emulator;

import java.util.List;

/** Joints without inertia, under the weight of an SO-101 whose upper arm is upright and forearm level at zero. */
final class SpringMechanics implements Mechanics {
    // All torques are shares of the stall torque.
    static final double LIMP_FRICTION = 0.03;
    private static final double HAND_WEIGHT = 0.025;
    private static final double FOREARM_WEIGHT = 0.08;
    private static final double UPPER_ARM_WEIGHT = 0.12;

    @Override
    public void step(List<EmulatedServo> servos) {
        double lift = servos.get(1).joint.angle;
        double forearm = lift + servos.get(2).joint.angle;
        double onWrist = HAND_WEIGHT * Math.cos(forearm + servos.get(3).joint.angle);
        double onElbow = onWrist + FOREARM_WEIGHT * Math.cos(forearm);
        double[] weight = {0, onElbow + UPPER_ARM_WEIGHT * Math.sin(lift), onElbow, onWrist};
        for (int i = 0; i < servos.size(); i++) {
            move(servos.get(i), i < weight.length ? weight[i] : 0);
        }
    }

    private static void move(EmulatedServo servo, double weight) {
        Joint joint = servo.joint;
        double torque = servo.motorTorque() + weight + joint.externalLoad;
        if (!servo.isDriving()) {
            torque = joint.heldByHand ? 0 : Math.copySign(Math.max(0, Math.abs(torque) - LIMP_FRICTION), torque);
        }
        double next = joint.nearestReachable(joint.angle + torque * EmulatedServo.FREE_SPEED * STEP_SECONDS);
        joint.speed = (next - joint.angle) / STEP_SECONDS;
        joint.angle = next;
    }
}

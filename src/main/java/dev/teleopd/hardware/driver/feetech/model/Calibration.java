package dev.teleopd.hardware.driver.feetech.model;

import static dev.teleopd.hardware.driver.feetech.bus.Register.HOMING_OFFSET;
import static dev.teleopd.hardware.driver.feetech.bus.Register.MAX_POSITION;
import static dev.teleopd.hardware.driver.feetech.bus.Register.MIN_POSITION;
import static java.util.Objects.requireNonNull;

import dev.teleopd.geometry.Range;
import dev.teleopd.hardware.driver.feetech.bus.Reply;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What LeRobot's calibration leaves in the servos of one bus, and in its file, by the motors' names. A joint's zero is the
 * middle of its range. The gripper's range stands for the whole range of its joint in the URDF.
 */
public record Calibration(Map<String, Motor> motors) {
    public static final int MAX_TICKS = ServoBus.TICKS_PER_TURN - 1;
    /** LeRobot divides the turn by 4095, and datasets must agree with it. */
    private static final double RADIANS_PER_TICK = 2 * Math.PI / MAX_TICKS;

    /** The range is in ticks after the offset. */
    public record Motor(int id, int homingOffset, int min, int max) {}

    public static Calibration read(ServoBus bus, BusProfile profile) throws IOException {
        Map<Integer, Reply> replies = bus.readAll(profile.ids(), MIN_POSITION, HOMING_OFFSET);
        Map<String, Motor> motors = new LinkedHashMap<>();
        for (BusProfile.Servo servo : profile.servos()) {
            Reply reply = requireNonNull(replies.get(servo.id()));
            motors.put(
                    servo.name(),
                    new Motor(servo.id(), reply.get(HOMING_OFFSET), reply.get(MIN_POSITION), reply.get(MAX_POSITION)));
        }
        return new Calibration(motors);
    }

    /** The motors that were never swept: they have no range, or the whole turn of a new servo. */
    public List<String> uncalibrated(BusProfile profile) {
        return profile.joints().stream()
                .filter(joint -> {
                    Motor motor = of(joint);
                    boolean whole = motor.min() == 0 && motor.max() == MAX_TICKS;
                    return motor.min() >= motor.max() || motor.max() > MAX_TICKS || (whole && !joint.fullTurn());
                })
                .map(joint -> joint.servo().name())
                .toList();
    }

    /** The motors that the other lacks, or has other values for. */
    public List<String> differencesFrom(Calibration other) {
        return motors.keySet().stream()
                .filter(name -> !requireNonNull(motors.get(name)).equals(other.motors.get(name)))
                .toList();
    }

    public Motor of(BusProfile.JointServo joint) {
        return requireNonNull(motors.get(joint.servo().name()));
    }

    /** The joint's value in the URDF. */
    public double radians(BusProfile.JointServo joint, double ticks) {
        return middle(joint) + (ticks - middleTicks(joint)) * radiansPerTick(joint);
    }

    /** The inverse of {@link #radians}. It may lie outside the motor's range. */
    public double ticks(BusProfile.JointServo joint, double radians) {
        return middleTicks(joint) + (radians - middle(joint)) / radiansPerTick(joint);
    }

    private double middleTicks(BusProfile.JointServo joint) {
        return (of(joint).min() + of(joint).max()) / 2.0;
    }

    private static double middle(BusProfile.JointServo joint) {
        Range range = joint.joint().range();
        return joint.gripper() ? (range.min() + range.max()) / 2 : 0;
    }

    private double radiansPerTick(BusProfile.JointServo joint) {
        Range range = joint.joint().range();
        double size = joint.gripper()
                ? (range.max() - range.min()) / (of(joint).max() - of(joint).min())
                : RADIANS_PER_TICK;
        return joint.reversed() ? -size : size;
    }
}

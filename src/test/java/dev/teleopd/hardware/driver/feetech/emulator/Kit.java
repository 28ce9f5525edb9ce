package dev.teleopd.hardware.driver.feetech.emulator;

import static dev.teleopd.hardware.driver.feetech.emulator.Register.*;

import dev.teleopd.support.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** The robots that can be emulated. */
public enum Kit {
    FOLLOWER,
    LEADER,
    LEKIWI;

    private static final int MAX_POSE_ERROR_TICKS = 60;

    /** The seed decides how the horns are mounted, so two seeds give two arms with different calibrations. */
    public EmulatedBus build(Clock clock, Condition condition, long seed) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        EmulatedBus bus = new EmulatedBus(clock);
        int id = 0;
        for (Joint joint : joints()) {
            EmulatedServo servo = new EmulatedServo(bus, joint, random.nextInt(4096), this == LEADER ? 5 : 12);
            int poseError = random.nextInt(2 * MAX_POSE_ERROR_TICKS + 1) - MAX_POSE_ERROR_TICKS;
            bus.add(servo);
            id++;
            servo.set(MAX_VOLTAGE, this == LEADER ? 80 : 140);
            servo.set(ID, condition == Condition.NEW ? 1 : id);
            servo.setAttached(condition != Condition.NEW);
            if (condition == Condition.CALIBRATED) {
                calibrate(servo, poseError);
                configure(servo);
            } else if (id % 3 == 2) {
                servo.set(PHASE, PHASE.initial | 0x10);
            }
        }
        bus.powerCycle();
        bus.setMechanics(new SpringMechanics());
        return bus;
    }

    /** The stops are the limits of the maker's so101_new_calib.urdf. */
    private List<Joint> joints() {
        String prefix = this == LEKIWI ? "arm_" : "";
        List<Joint> joints = new ArrayList<>(List.of(
                new Joint(prefix + "shoulder_pan", -1.91986, 1.91986, 0),
                new Joint(prefix + "shoulder_lift", -1.74533, 1.74533, -1.74533),
                new Joint(prefix + "elbow_flex", -1.69, 1.69, 1.69),
                new Joint(prefix + "wrist_flex", -1.65806, 1.65806, 1.2),
                new Joint(prefix + "wrist_roll", -2.74385, 2.84121, 0),
                new Joint(prefix + "gripper", -0.174533, 1.74533, 0)));
        if (this == LEKIWI) {
            for (String side : List.of("left", "back", "right")) {
                joints.add(new Joint("base_" + side + "_wheel", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0));
            }
        }
        return joints;
    }

    /** Nobody finds the middle exactly, so the middle of a swept range is not 2047. */
    private static void calibrate(EmulatedServo servo, int poseError) {
        Joint joint = servo.joint;
        if (joint.isWheel()) {
            return;
        }
        boolean swept = !joint.name.endsWith("wrist_roll");
        double pose = swept ? servo.encoder((joint.lowerStop + joint.upperStop) / 2) + poseError : servo.encoder(0);
        int offset = Math.min(2047, Math.floorMod(Math.round(pose), 4096) - 2047);
        servo.set(HOMING_OFFSET, offset);
        if (swept) {
            servo.set(MIN_POSITION, Math.floorMod(Math.round(servo.encoder(joint.lowerStop)) - offset, 4096));
            servo.set(MAX_POSITION, Math.floorMod(Math.round(servo.encoder(joint.upperStop)) - offset, 4096));
        }
    }

    private void configure(EmulatedServo servo) {
        servo.set(RETURN_DELAY, 0);
        if (servo.joint.isWheel()) {
            servo.set(MODE, 1);
        } else if (this != LEADER) {
            servo.set(P, 16);
        }
        if (this == FOLLOWER && servo.joint.name.equals("gripper")) {
            servo.set(MAX_TORQUE, 500);
            servo.set(PROTECTION_CURRENT, 250);
            servo.set(OVERLOAD_TORQUE, 25);
        }
    }
}

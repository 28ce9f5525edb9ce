package dev.teleopd.app.setup;

import static java.util.Objects.requireNonNull;

import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.bus.Reply;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * An arm at one moment.
 *
 * @param encoders by id: the position before the homing offset, from 0 to 4095. No calibration changes it, so the wizard
 *     can measure a new one while the servos keep their old one
 * @param stiff whether any joint has torque
 */
record ArmReading(Calibration registers, Map<Integer, Integer> encoders, boolean stiff) {
    static ArmReading of(ServoBus bus, BusProfile arm) throws IOException {
        Map<Integer, Reply> replies = bus.readAll(arm.ids(), Register.MIN_POSITION, Register.POSITION);
        Map<String, Calibration.Motor> motors = new LinkedHashMap<>();
        Map<Integer, Integer> encoders = new HashMap<>();
        for (BusProfile.Servo servo : arm.servos()) {
            Reply reply = requireNonNull(replies.get(servo.id()));
            int offset = reply.get(Register.HOMING_OFFSET);
            motors.put(
                    servo.name(),
                    new Calibration.Motor(
                            servo.id(), offset, reply.get(Register.MIN_POSITION), reply.get(Register.MAX_POSITION)));
            encoders.put(servo.id(), Math.floorMod(reply.get(Register.POSITION) + offset, ServoBus.TICKS_PER_TURN));
        }
        boolean stiff = arm.joints().stream()
                .anyMatch(joint -> requireNonNull(replies.get(joint.id())).get(Register.TORQUE_ENABLE) != 0);
        return new ArmReading(new Calibration(motors), encoders, stiff);
    }

    int encoder(BusProfile.JointServo joint) {
        return requireNonNull(encoders.get(joint.id()));
    }

    /** What the servo would report with this calibration. */
    int position(BusProfile.JointServo joint, Calibration calibration) {
        return Math.floorMod(encoder(joint) - calibration.of(joint).homingOffset(), ServoBus.TICKS_PER_TURN);
    }
}

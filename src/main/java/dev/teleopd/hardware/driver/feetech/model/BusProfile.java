package dev.teleopd.hardware.driver.feetech.model;

import dev.teleopd.geometry.Joint;
import dev.teleopd.robot.Side;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The servos behind one port: an arm's, and those of a base that shares its bus.
 *
 * @param lerobotName LeRobot's name for this kind of device, which is the folder of its calibration files
 * @param joints from the base outwards; the last is the gripper's
 * @param gripperTorque the share of its full torque that the gripper may use
 */
public record BusProfile(
        Side side, String lerobotName, List<JointServo> joints, double gripperTorque, Optional<Wheels> wheels) {
    /**
     * A joint's or a wheel's.
     *
     * @param name the motor's name in LeRobot's calibration file
     * @param model what its register of that name holds
     */
    public record Servo(String name, int id, int model) {}

    /**
     * A joint, and the servo that turns it.
     *
     * @param reversed whether more ticks are a smaller angle
     * @param fullTurn whether it has no stops, so that calibration gives it the whole turn
     */
    public record JointServo(Servo servo, Joint joint, boolean reversed, boolean fullTurn, boolean gripper) {
        public int id() {
            return servo.id();
        }

        JointServo flipped() {
            return new JointServo(servo, joint, !reversed, fullTurn, gripper);
        }
    }

    /** The joints' servos, then the wheels'. */
    public List<Servo> servos() {
        return Stream.concat(
                        joints.stream().map(JointServo::servo), wheels.stream().flatMap(base -> base.servos().stream()))
                .toList();
    }

    public List<Integer> ids() {
        return servos().stream().map(Servo::id).toList();
    }

    /** For messages. */
    public String nameOf(int id) {
        return servos().stream()
                .filter(servo -> servo.id() == id)
                .map(servo -> servo.name() + " (id " + id + ")")
                .findFirst()
                .orElse("id " + id);
    }

    /** With these joints, by their names in the URDF, turning the other way than the profile says. */
    public BusProfile withReversed(List<String> jointNames) {
        return new BusProfile(
                side,
                lerobotName,
                joints.stream()
                        .map(joint -> jointNames.contains(joint.joint().name()) ? joint.flipped() : joint)
                        .toList(),
                gripperTorque,
                wheels);
    }
}

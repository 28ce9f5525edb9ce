package dev.teleopd.hardware.driver.feetech;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.hardware.driver.Servos;
import dev.teleopd.hardware.driver.feetech.BusConnection.Reading;
import dev.teleopd.hardware.driver.feetech.bus.Alarm;
import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.BusProfile.JointServo;
import dev.teleopd.hardware.serial.SerialLine;
import dev.teleopd.robot.RobotState;
import dev.teleopd.support.Clock;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One follower arm, and the wheels on its bus. It writes nothing until it is given a goal. After any problem it forgets its
 * goals, and takes none until it has reported the arm's place again. One thread owns it.
 */
final class ServoArm {
    /** Long enough for control to have stopped, so that no goal from before a problem follows it. */
    private static final double PROBLEM_SECONDS = 0.3;

    private final String label;
    private final BusProfile profile;
    private final ArmProfile.GripperProfile gripper;
    private final Clock clock;
    private final BusConnection connection;
    private final Optional<WheelDrive> wheels;
    private final Map<Integer, ServoHealth> health = new LinkedHashMap<>();
    private @Nullable Reading reading;
    private @Nullable JointDrive drive;
    private @Nullable String problem;
    private double problemEndsAt = Double.NEGATIVE_INFINITY;
    private boolean needsSetup;
    private boolean takesGoals;
    private boolean commanded;

    ServoArm(
            ArmSettings arm,
            ArmProfile.GripperProfile gripper,
            SerialLine.Opener opener,
            Clock clock,
            Consumer<String> warnings) {
        this.label = arm.label();
        this.profile = arm.bus();
        this.gripper = gripper;
        this.clock = clock;
        this.connection = new BusConnection(arm, opener, clock, warnings);
        this.wheels = profile.wheels().map(WheelDrive::new);
        for (BusProfile.Servo servo : profile.servos()) {
            boolean grips = profile.joints().stream().anyMatch(joint -> joint.gripper() && joint.id() == servo.id());
            health.put(servo.id(), new ServoHealth(profile.side(), servo.name(), subject(servo.id()), grips));
        }
    }

    /** Takes these commands, and writes one step toward the goals. */
    void write(Collection<RobotCommand> commands) {
        ServoBus bus = connection.bus().orElse(null);
        if (bus == null || !takesGoals) {
            return;
        }
        try {
            // The wheels first, since turning an arm's torque on takes a moment.
            if (wheels.isPresent()) {
                commands.stream()
                        .filter(RobotCommand.Base.class::isInstance)
                        .forEach(base -> wheels.get().want((RobotCommand.Base) base, clock.seconds()));
                wheels.get().step(bus, clock.seconds());
            }
            Map<String, Double> goals = jointGoals(commands);
            if (drive == null && !goals.isEmpty()) {
                turnTorqueOn(bus, requireNonNull(reading));
            }
            if (drive != null) {
                drive.want(goals);
                drive.step(bus, clock.seconds());
            }
        } catch (IOException e) {
            lose(e);
        }
    }

    /** Reads all servos. The joints and their targets are under their names in the URDF. */
    Optional<RobotState> read() {
        try {
            Optional<Reading> newest = connection.poll(bus -> wheels.ifPresent(base -> base.stopAndConfirm(bus)));
            if (newest.isEmpty()) {
                return Optional.empty();
            }
            reading = newest.get();
            needsSetup = false;
            RobotState state = state(newest.get());
            checkHealth(newest.get());
            if (drive != null) {
                drive.measured(newest.get());
            }
            takesGoals = clock.seconds() >= problemEndsAt;
            problem = takesGoals ? null : problem;
            return Optional.of(state).filter(any -> takesGoals);
        } catch (IOException e) {
            lose(e);
            return Optional.empty();
        }
    }

    void relax() {
        Optional<ServoBus> bus = connection.bus();
        if (bus.isEmpty()) {
            return;
        }
        stop("The " + label + "'s motors were switched off");
        // First without waiting, so that a servo which does not answer keeps no other stiff.
        Map<Integer, Integer> off = new LinkedHashMap<>();
        profile.ids().forEach(id -> off.put(id, 0));
        try {
            bus.get().writeAll(Register.TORQUE_ENABLE, off);
            for (int id : profile.ids()) {
                bus.get().write(id, Register.TORQUE_ENABLE, 0);
            }
        } catch (IOException e) {
            lose(e);
        }
    }

    /** Why the arm cannot be commanded now. */
    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    Servos.State servos() {
        return new Servos.State(
                problem().filter(any -> needsSetup),
                connection.note(),
                reading == null
                        ? List.of()
                        : health.values().stream().map(ServoHealth::state).toList());
    }

    /** Stops the wheels. The arm keeps its torque, and its last goal. */
    void close() {
        connection.bus().ifPresent(bus -> wheels.ifPresent(base -> base.stopAndConfirm(bus)));
        connection.close();
    }

    /** Forgets the goals and stops the wheels. Servos with torque keep the goal that they have. */
    void stop(String reason) {
        problem = reason;
        problemEndsAt = clock.seconds() + PROBLEM_SECONDS;
        takesGoals = false;
        drive = null;
        connection.bus().ifPresent(bus -> wheels.ifPresent(base -> base.stopAtOnce(bus)));
    }

    private void lose(IOException failure) {
        boolean mayRoll = wheels.filter(WheelDrive::mayBeTurning).isPresent();
        stop(connection.failed(failure) + (mayRoll ? ". If the wheels still turn, switch the robot off" : ""));
        needsSetup = failure instanceof SetupNeededException;
        reading = null;
    }

    private Map<String, Double> jointGoals(Collection<RobotCommand> commands) {
        Map<String, Double> goals = new HashMap<>();
        for (RobotCommand command : commands) {
            if (command instanceof RobotCommand.Joints joints) {
                goals.putAll(joints.positions());
            } else if (command instanceof RobotCommand.Grip grip) {
                goals.put(gripper.joint(), gripper.jointAt(grip.opening()));
            }
        }
        return goals;
    }

    private void turnTorqueOn(ServoBus bus, Reading last) throws IOException {
        for (JointServo joint : profile.joints()) {
            long degrees = JointDrive.degreesTooFarOutside(joint, last);
            Optional<String> hindrance = requireNonNull(health.get(joint.id()))
                    .hindrance()
                    .or(() -> Optional.of(
                                    subject(joint.id()) + " rests " + degrees
                                            + "° outside its calibrated range, and would jump. Move it in by hand, or calibrate again")
                            .filter(any -> degrees > 0));
            if (hindrance.isPresent()) {
                stop(hindrance.get());
                return;
            }
        }
        commanded = true;
        drive = new JointDrive(bus, profile, last, clock.seconds());
    }

    private void checkHealth(Reading newest) throws IOException {
        for (Map.Entry<Integer, ServoHealth> entry : health.entrySet()) {
            int id = entry.getKey();
            ServoHealth servo = entry.getValue();
            Optional<JointServo> joint =
                    profile.joints().stream().filter(one -> one.id() == id).findFirst();
            Optional<Alarm> raised = servo.measured(newest.of(id), clock.seconds());
            if (raised.isPresent()) {
                stop(servo.describe(raised.get()));
                boolean overloaded = raised.get() == Alarm.OVERLOAD || raised.get() == Alarm.CURRENT;
                if (overloaded && commanded && joint.isPresent() && newest.hasTorque(id)) {
                    JointDrive.giveWay(connection.bus().orElseThrow(), joint.get(), newest);
                }
            } else if (drive != null && joint.isPresent() && !newest.hasTorque(id)) {
                stop(subject(id)
                        + " has lost its torque, as after a break in its power. Check the power supply and the cables");
            }
        }
    }

    private RobotState state(Reading newest) {
        Map<String, Double> joints = new HashMap<>();
        Map<String, Double> targets = new HashMap<>();
        for (JointServo joint : profile.joints()) {
            joints.put(joint.joint().name(), newest.calibration().radians(joint, newest.position(joint.id())));
            if (newest.hasTorque(joint.id())) {
                targets.put(
                        joint.joint().name(), newest.calibration().radians(joint, JointDrive.heldTicks(joint, newest)));
            }
        }
        RobotState state = RobotState.EMPTY.withJoints(joints).withTargets(RobotState.EMPTY.withJoints(targets));
        return wheels.map(base -> base.measured(newest, state, clock.seconds())).orElse(state);
    }

    private String subject(int id) {
        return "The " + label + "'s servo " + profile.nameOf(id);
    }
}

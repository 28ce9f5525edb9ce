package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.geometry.Range;
import dev.teleopd.hardware.driver.feetech.BusConnection.Reading;
import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.BusProfile.JointServo;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The goals of one arm's servos, from when their torque comes on until something goes wrong. Each starts where its servo is, and
 * walks toward the wanted value no faster than the joint may turn.
 */
final class JointDrive {
    /** Control limits the speed already. This is for the gripper, and for what piles up while the bus is slow. */
    private static final double SPEED_MARGIN = 1.2;
    /** Goals bunch on their way here, so so much travel may be saved up. */
    private static final double MAX_SAVED_SECONDS = 0.025;
    /** A servo leaves a place outside its range as soon as it has torque. From this far, it does so slowly. */
    private static final int CREEP_FROM_TICKS = 12;

    private static final int CREEP_TICKS_PER_SECOND = 100;
    private static final int MAX_TICKS_OUTSIDE = 170;

    private static final class Goal {
        double ticks;
        double wanted;

        Goal(double ticks) {
            this.ticks = ticks;
            this.wanted = ticks;
        }
    }

    private final Calibration calibration;
    private final Map<JointServo, Goal> goals = new LinkedHashMap<>();
    /** What the servos are thought to have, by id. Nobody confirms a goal, so each reading renews this. */
    private final Map<Integer, ServoBus.Goal> written = new HashMap<>();

    private Reading reading;
    private double steppedAt;
    /** The travel that is saved up. */
    private double armSeconds = MAX_SAVED_SECONDS;

    private double gripperSeconds = MAX_SAVED_SECONDS;

    /** Turns the torque on. A servo that has it already keeps its goal, and with that its load. */
    JointDrive(ServoBus bus, BusProfile profile, Reading before, double now) throws IOException {
        this.calibration = before.calibration();
        this.steppedAt = now;
        for (JointServo joint : profile.joints()) {
            configure(bus, joint, profile.gripperTorque(), before.hasTorque(joint.id()));
        }
        // A limp arm may have moved meanwhile.
        reading = new Reading(calibration, bus.readAll(profile.ids(), Register.TORQUE_ENABLE, Register.STATUS));
        for (JointServo joint : profile.joints()) {
            int ticks = reading.hasTorque(joint.id())
                    ? reading.of(joint.id()).get(Register.GOAL_POSITION)
                    : reading.position(joint.id());
            goals.put(joint, new Goal(range(calibration, joint).clamp(ticks)));
        }
        // The position first, and confirmed: with torque, a servo goes to whatever goal it has.
        for (Map.Entry<JointServo, Goal> entry : goals.entrySet()) {
            int id = entry.getKey().id();
            bus.writeGoal(id, packet(entry.getKey(), entry.getValue()));
            bus.write(id, Register.TORQUE_ENABLE, 1);
        }
    }

    /** How far a limp joint rests beyond what it may creep back from, in degrees; zero if it does not. */
    static long degreesTooFarOutside(JointServo joint, Reading reading) {
        double ticks = ticksOutside(joint, reading);
        return reading.hasTorque(joint.id()) || ticks <= MAX_TICKS_OUTSIDE
                ? 0
                : Math.round(ticks * 360 / ServoBus.TICKS_PER_TURN);
    }

    /** Where a servo with torque is trying to be. */
    static double heldTicks(JointServo joint, Reading reading) {
        return range(reading.calibration(), joint).clamp(reading.of(joint.id()).get(Register.GOAL_POSITION));
    }

    /** By the joints' names in the URDF. */
    void want(Map<String, Double> radians) {
        goals.forEach((joint, goal) -> {
            Double value = radians.get(joint.joint().name());
            if (value != null) {
                goal.wanted = range(calibration, joint).clamp(calibration.ticks(joint, value));
            }
        });
    }

    void measured(Reading newest) {
        reading = newest;
        goals.keySet()
                .forEach(joint -> written.put(
                        joint.id(),
                        new ServoBus.Goal(
                                newest.of(joint.id()).get(Register.GOAL_POSITION),
                                newest.of(joint.id()).get(Register.GOAL_VELOCITY))));
    }

    /** Writes the goals that differ from the servos'. */
    void step(ServoBus bus, double now) throws IOException {
        armSeconds = advance(false, armSeconds + now - steppedAt);
        gripperSeconds = advance(true, gripperSeconds + now - steppedAt);
        Map<Integer, ServoBus.Goal> changed = new LinkedHashMap<>();
        goals.forEach((joint, goal) -> {
            ServoBus.Goal packet = packet(joint, goal);
            if (!packet.equals(written.put(joint.id(), packet))) {
                changed.put(joint.id(), packet);
            }
        });
        steppedAt = now;
        bus.writeGoals(changed);
    }

    /** An overloaded servo has cut its torque. With its old goal, it would spring back once it has recovered. */
    static void giveWay(ServoBus bus, JointServo joint, Reading reading) throws IOException {
        int ticks = (int) range(reading.calibration(), joint).clamp(reading.position(joint.id()));
        bus.writeGoal(joint.id(), new ServoBus.Goal(ticks, 0));
    }

    /** The arm's joints are slowed alike, so that the tool stays on its way. Returns the seconds that are left. */
    private double advance(boolean gripper, double savedSeconds) {
        List<Map.Entry<JointServo, Goal>> moving = goals.entrySet().stream()
                .filter(entry -> entry.getKey().gripper() == gripper)
                .toList();
        double needed = 0;
        for (Map.Entry<JointServo, Goal> entry : moving) {
            double speed = SPEED_MARGIN * entry.getKey().joint().fullSpeed() * ServoBus.TICKS_PER_TURN / (2 * Math.PI);
            needed = Math.max(needed, Math.abs(entry.getValue().wanted - entry.getValue().ticks) / speed);
        }
        double seconds = Math.min(savedSeconds, MAX_SAVED_SECONDS);
        double share = needed <= seconds ? 1 : seconds / needed;
        moving.forEach(entry -> entry.getValue().ticks += share * (entry.getValue().wanted - entry.getValue().ticks));
        return Math.max(0, seconds - needed);
    }

    private ServoBus.Goal packet(JointServo joint, Goal goal) {
        boolean creeps = ticksOutside(joint, reading) > CREEP_FROM_TICKS;
        return new ServoBus.Goal((int) Math.round(goal.ticks), creeps ? CREEP_TICKS_PER_SECOND : 0);
    }

    private static void configure(ServoBus bus, JointServo joint, double gripperTorque, boolean hasTorque)
            throws IOException {
        if (!hasTorque) {
            ServoConfiguration.joint(bus, joint.id());
            if (joint.gripper()) {
                ServoConfiguration.gripper(bus, joint.id(), gripperTorque);
            }
        }
        if (joint.gripper()) {
            ServoConfiguration.limitTorque(bus, joint.id(), gripperTorque);
        }
    }

    private static double ticksOutside(JointServo joint, Reading reading) {
        int position = reading.position(joint.id());
        return Math.abs(position - range(reading.calibration(), joint).clamp(position));
    }

    private static Range range(Calibration calibration, JointServo joint) {
        return new Range(calibration.of(joint).min(), calibration.of(joint).max());
    }
}

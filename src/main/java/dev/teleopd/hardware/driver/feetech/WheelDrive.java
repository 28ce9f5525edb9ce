package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.hardware.driver.feetech.BusConnection.Reading;
import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.bus.Reply;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.Wheels;
import dev.teleopd.robot.RobotState;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The wheels on a bus. Their servos have no watchdog, so this is one. */
final class WheelDrive {
    private static final Logger LOG = LoggerFactory.getLogger(WheelDrive.class);
    /** Control repeats a velocity at 10 Hz or more. */
    private static final double MAX_SILENCE_SECONDS = 0.3;

    private final Wheels wheels;
    private final List<Integer> ids;
    /** The speeds that the servos are thought to have, by id. Nobody confirms them, so each reading renews this. */
    private final Map<Integer, Integer> written = new HashMap<>();
    /** Those that are known to be in velocity mode, with their torque on. */
    private final Set<Integer> ready = new HashSet<>();

    private RobotCommand.Base wanted = RobotCommand.Base.ZERO;
    private double wantedAt;
    private double measuredAt = Double.POSITIVE_INFINITY;
    private double x;
    private double y;
    private double yaw;

    WheelDrive(Wheels wheels) {
        this.wheels = wheels;
        this.ids = wheels.servos().stream().map(BusProfile.Servo::id).toList();
    }

    void want(RobotCommand.Base velocity, double now) {
        wanted = velocity;
        wantedAt = now;
    }

    void step(ServoBus bus, double now) throws IOException {
        if (now - wantedAt > MAX_SILENCE_SECONDS) {
            wanted = RobotCommand.Base.ZERO;
        }
        Map<Integer, Integer> speeds = wheels.speeds(wanted.linear(), wanted.lateral(), wanted.angular());
        if (!wanted.equals(RobotCommand.Base.ZERO)) {
            prepare(bus);
        }
        speeds.entrySet().removeIf(speed -> speed.getValue().equals(written.getOrDefault(speed.getKey(), 0)));
        written.putAll(speeds);
        bus.writeAll(Register.GOAL_VELOCITY, speeds);
    }

    /** Adds the base's velocity, and the place that follows from it. */
    RobotState measured(Reading reading, RobotState state, double now) {
        ids.forEach(id -> written.put(id, reading.of(id).get(Register.GOAL_VELOCITY)));
        ready.removeIf(id -> !reading.hasTorque(id));
        double[] velocity = wheels.velocity(id -> reading.of(id).get(Register.VELOCITY));
        double seconds = Math.max(0, now - measuredAt);
        measuredAt = now;
        x += seconds * (velocity[0] * Math.cos(yaw) - velocity[1] * Math.sin(yaw));
        y += seconds * (velocity[0] * Math.sin(yaw) + velocity[1] * Math.cos(yaw));
        yaw += seconds * velocity[2];
        return state.withBase(velocity[0], velocity[2], x, y, Math.IEEEremainder(yaw, 2 * Math.PI))
                .withLateral(velocity[1]);
    }

    boolean mayBeTurning() {
        return written.values().stream().anyMatch(speed -> speed != 0);
    }

    /** Stops the wheels that were sent a speed. It needs no reply, and so works on a bus that only listens. */
    void stopAtOnce(ServoBus bus) {
        wanted = RobotCommand.Base.ZERO;
        measuredAt = Double.POSITIVE_INFINITY;
        ready.clear();
        Map<Integer, Integer> zeros = new HashMap<>(written);
        zeros.values().removeIf(speed -> speed == 0);
        zeros.replaceAll((id, speed) -> 0);
        try {
            bus.writeAll(Register.GOAL_VELOCITY, zeros);
        } catch (IOException e) {
            LOG.debug("The wheels cannot be reached: {}", e.getMessage());
        }
    }

    /** Also stops wheels that a pulled cable or a killed process has left turning, and waits for each to confirm it. */
    void stopAndConfirm(ServoBus bus) {
        stopAtOnce(bus);
        for (int id : ids) {
            try {
                Reply reply = bus.read(id, Register.MODE, Register.GOAL_VELOCITY);
                if (reply.get(Register.MODE) == 1 && reply.get(Register.GOAL_VELOCITY) != 0) {
                    bus.write(id, Register.GOAL_VELOCITY, 0);
                }
                written.put(id, 0);
            } catch (IOException e) {
                LOG.debug("The wheel with id {} cannot be reached: {}", id, e.getMessage());
            }
        }
    }

    /** In position mode, a wheel with torque would turn to its old goal. */
    private void prepare(ServoBus bus) throws IOException {
        for (int id : ids) {
            if (!ready.contains(id)) {
                ServoConfiguration.wheel(bus, id);
                bus.write(id, Register.GOAL_VELOCITY, 0);
                bus.write(id, Register.TORQUE_ENABLE, 1);
                written.put(id, 0);
                ready.add(id);
            }
        }
    }
}

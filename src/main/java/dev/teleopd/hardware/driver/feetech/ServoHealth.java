package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.hardware.driver.Servos;
import dev.teleopd.hardware.driver.feetech.bus.Alarm;
import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.bus.Reply;
import dev.teleopd.robot.Side;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Watches one servo's alarms, and warns of heat, load and a weak supply before they trip one. */
final class ServoHealth {
    /** The servos trip at 70 degrees, and after 2 s above 80 % of their torque. */
    private static final int WARM_CELSIUS = 60;

    private static final double HIGH_LOAD = 0.65;
    private static final double LOAD_SECONDS = 0.5;
    /** They trip at 4 V. The usual supplies have 5 V and 12 V. */
    private static final double LOW_VOLTS = 4.5;

    private static final double LOW_SHARE_OF_SUPPLY = 0.8;
    /** A motor that starts pulls the voltage down for a moment. */
    private static final double ALARM_SECONDS = 0.05;

    private final Side side;
    private final String name;
    private final String subject;
    private final boolean gripper;
    private Optional<Alarm> alarm = Optional.empty();
    private double alarmFreeAt;
    private double measuredAt = Double.NEGATIVE_INFINITY;
    private double load;
    private int celsius;
    private double volts;
    private double supplyVolts;
    private boolean torque;

    /** {@code subject} is what its messages begin with. */
    ServoHealth(Side side, String name, String subject, boolean gripper) {
        this.side = side;
        this.name = name;
        this.subject = subject;
        this.gripper = gripper;
    }

    /** Returns an alarm when it begins. */
    Optional<Alarm> measured(Reply reply, double now) {
        double share = Math.min(1, (now - measuredAt) / LOAD_SECONDS);
        alarmFreeAt = share == 1 ? now : alarmFreeAt;
        measuredAt = now;
        load += share * (Math.abs(reply.get(Register.LOAD)) / 1000.0 - load);
        celsius = reply.get(Register.TEMPERATURE);
        volts = reply.get(Register.VOLTAGE) / 10.0;
        supplyVolts = share == 1 ? volts : Math.max(supplyVolts, volts);
        torque = reply.get(Register.TORQUE_ENABLE) != 0;
        // A gripper that squeezes is meant to fall back to a lower torque.
        Optional<Alarm> raised = Arrays.stream(Alarm.values())
                .filter(kind -> reply.has(kind) && !(gripper && (kind == Alarm.OVERLOAD || kind == Alarm.CURRENT)))
                .findFirst();
        alarmFreeAt = raised.isEmpty() ? now : alarmFreeAt;
        Optional<Alarm> before = alarm;
        alarm = raised.filter(any -> !torque || before.isPresent() || now - alarmFreeAt >= ALARM_SECONDS);
        return alarm.filter(any -> !alarm.equals(before));
    }

    /** An alarm under which its torque must not come on. One of overload passes once the arm is moved away. */
    Optional<String> hindrance() {
        return alarm.filter(kind -> kind != Alarm.OVERLOAD && kind != Alarm.CURRENT)
                .map(this::describe);
    }

    Optional<String> warning() {
        if (alarm.isPresent()) {
            return alarm.map(this::describe);
        }
        if (celsius >= WARM_CELSIUS) {
            return Optional.of(subject + " is getting hot. Park and relax the arm, and let it cool");
        }
        if (load > HIGH_LOAD && !gripper) {
            return Optional.of(
                    subject + " is near its load limit. Move the arm closer in, or away from what blocks it");
        }
        return Optional.of(subject + " is short of voltage. Check the power supply and its plug")
                .filter(any -> volts < Math.max(LOW_VOLTS, LOW_SHARE_OF_SUPPLY * supplyVolts));
    }

    String describe(Alarm kind) {
        return subject
                + switch (kind) {
                    case VOLTAGE ->
                        String.format(
                                Locale.ROOT,
                                " reports a voltage that is too %s, %.1f V. Check that the power supply fits the servos, and its plug",
                                volts > 8 ? "high" : "low",
                                volts);
                    case ANGLE_SENSOR ->
                        " reports a fault of its angle sensor. Switch the power off and on; if that does not help, replace it";
                    case HEAT ->
                        " is overheated, at " + celsius + " °C. Support the arm, and let it cool for some minutes";
                    case CURRENT, OVERLOAD -> " is overloaded, and gives way. Remove the load or the obstacle";
                };
    }

    Servos.Servo state() {
        return new Servos.Servo(side, name, torque, load, celsius, volts, warning());
    }
}

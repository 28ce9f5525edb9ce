package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.bus.Reply;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;

/** Gives a limp servo the settings that LeRobot gives it, so that an arm moves alike under both. */
final class ServoConfiguration {
    private static final int FULL_TORQUE = 1000;
    private static final int MULTI_TURN_BIT = 0x10;
    private static final int MAX_ACCELERATION = 254;

    private ServoConfiguration() {}

    static void joint(ServoBus bus, int id) throws IOException {
        // Half the factory's gain, with which the arm shakes.
        apply(bus, id, Map.of(Register.MODE, 0, Register.P_GAIN, 16, Register.I_GAIN, 0, Register.D_GAIN, 32));
    }

    /** These outlast the power. See {@link #limitTorque} for now. */
    static void gripper(ServoBus bus, int id, double torqueShare) throws IOException {
        apply(
                bus,
                id,
                Map.of(
                        Register.MAX_TORQUE,
                        thousandths(torqueShare),
                        Register.PROTECTION_CURRENT,
                        250,
                        Register.OVERLOAD_TORQUE,
                        25));
    }

    /** Safe while the torque is on. */
    static void limitTorque(ServoBus bus, int id, double share) throws IOException {
        bus.write(id, Register.TORQUE_LIMIT, thousandths(share));
    }

    static void wheel(ServoBus bus, int id) throws IOException {
        apply(bus, id, Map.of(Register.MODE, 1));
    }

    /** The EEPROM wears, so only what differs is written. */
    private static void apply(ServoBus bus, int id, Map<Register, Integer> own) throws IOException {
        Reply present = bus.read(id, Register.RETURN_DELAY, Register.ACCELERATION);
        Map<Register, Integer> wanted = new EnumMap<>(own);
        wanted.put(Register.RETURN_DELAY, 0);
        wanted.put(Register.PHASE, present.get(Register.PHASE) & ~MULTI_TURN_BIT);
        wanted.entrySet().removeIf(entry -> present.get(entry.getKey()) == entry.getValue());
        if (!wanted.isEmpty()) {
            bus.write(id, Register.LOCK, 0);
            for (Map.Entry<Register, Integer> entry : wanted.entrySet()) {
                bus.write(id, entry.getKey(), entry.getValue());
            }
            bus.write(id, Register.LOCK, 1);
        }
        if (present.get(Register.ACCELERATION) != MAX_ACCELERATION) {
            bus.write(id, Register.MAX_ACCELERATION, MAX_ACCELERATION);
            bus.write(id, Register.ACCELERATION, MAX_ACCELERATION);
        }
    }

    private static int thousandths(double share) {
        return (int) Math.round(FULL_TORQUE * share);
    }
}

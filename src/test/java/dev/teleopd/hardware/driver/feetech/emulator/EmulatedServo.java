package dev.teleopd.hardware.driver.feetech.emulator;

import static dev.teleopd.hardware.driver.feetech.emulator.Register.*;

import java.util.Arrays;

/** One STS3215's firmware, and the joint that it turns. The public methods are the test's hands, and any thread's. */
public final class EmulatedServo {
    public static final int VOLTAGE_ALARM = 1;
    public static final int SENSOR_ALARM = 2;
    public static final int HEAT_ALARM = 4;
    public static final int CURRENT_ALARM = 8;
    public static final int OVERLOAD_ALARM = 32;
    public static final double TICKS_PER_RADIAN = 4096 / (2 * Math.PI);

    /** Radians a second at full power without a load. */
    static final double FREE_SPEED = 3400 / TICKS_PER_RADIAN;

    private static final int[] BAUD_RATES = {1_000_000, 500_000, 250_000, 128_000, 115_200, 57_600, 38_400, 19_200};
    private static final int MULTI_TURN_BIT = 0x10;
    private static final int RECENTRE = 128;
    private static final double POWER_PER_TICK_AND_P = 1 / 2000.0;
    private static final int STALL_CURRENT = 415;

    public final Joint joint;
    private final EmulatedBus bus;
    private final byte[] memory = new byte[256];
    private final byte[] eeprom;
    private int encoderAtZero;
    private int direction = 1;
    private int turnsAtPowerOn;
    private boolean attached = true;
    private boolean powered = true;
    private double volts;
    private int celsius = 30;
    private int forcedAlarms;
    private double power;
    private double strainedSeconds;
    private boolean overloaded;

    EmulatedServo(EmulatedBus bus, Joint joint, int encoderAtZero, double volts) {
        this.bus = bus;
        this.joint = joint;
        this.encoderAtZero = encoderAtZero;
        this.volts = volts;
        for (Register register : Register.values()) {
            register.encode(memory, register.initial);
        }
        eeprom = Arrays.copyOf(memory, EEPROM_BYTES);
        boot();
    }

    /** A register's value, with its sign decoded. */
    public int get(Register register) {
        return bus.ask(() -> {
            measure();
            return value(register);
        });
    }

    /** Sets a register, and its EEPROM cell, without the side effects or the log entry of a write on the bus. */
    public void set(Register register, int value) {
        bus.change(() -> {
            register.encode(memory, value);
            if (register.address < EEPROM_BYTES) {
                register.encode(eeprom, value);
            }
        });
    }

    public double angle() {
        return bus.ask(() -> joint.angle);
    }

    /** In radians a second. */
    public double speed() {
        return bus.ask(() -> joint.speed);
    }

    public boolean hasTorque() {
        return bus.ask(this::isDriving);
    }

    /** Puts a limp joint as near to the angle as its stops allow, and holds it until its torque comes on. */
    public void moveByHand(double radians) {
        bus.change(() -> {
            if (isDriving()) {
                throw new IllegalStateException(joint.name + " has torque, so a hand cannot move it");
            }
            joint.angle = joint.nearestReachable(radians);
            joint.heldByHand = true;
        });
    }

    public void letGo() {
        bus.change(() -> joint.heldByHand = false);
    }

    /** Puts something rigid in the joint's way, such as an object between the jaws. */
    public void blockAt(double radians) {
        bus.change(() -> joint.blockAt(radians));
    }

    public void unblock() {
        bus.change(joint::unblock);
    }

    /** Pushes the joint toward greater angles, with a share of the stall torque. */
    public void setExternalLoad(double share) {
        bus.change(() -> joint.externalLoad = share);
    }

    public void setTemperature(int celsius) {
        bus.change(() -> this.celsius = celsius);
    }

    public void setVoltage(double volts) {
        bus.change(() -> this.volts = volts);
    }

    /** Reports these alarm bits as well as those that have a cause. */
    public void forceAlarms(int bits) {
        bus.change(() -> forcedAlarms = bits);
    }

    /** Mounts the servo the other way round, so that its ticks fall as the angle rises. The middle keeps its ticks. */
    public void reverse() {
        bus.change(() -> {
            double middle =
                    joint.isWheel() || joint.name.endsWith("roll") ? 0 : (joint.lowerStop + joint.upperStop) / 2;
            encoderAtZero += (int) Math.round(2 * direction * middle * TICKS_PER_RADIAN);
            direction = -direction;
        });
    }

    /** Its cable carries power too, so a servo that comes back has restarted. */
    public void setAttached(boolean attached) {
        bus.change(() -> connect(attached, powered));
    }

    void setPowered(boolean powered) {
        connect(attached, powered);
    }

    private void connect(boolean attached, boolean powered) {
        boolean wasAlive = isAlive();
        this.attached = attached;
        this.powered = powered;
        if (wasAlive != isAlive()) {
            boot();
        }
    }

    private void boot() {
        for (Register register : Register.values()) {
            register.encode(memory, register.initial);
        }
        System.arraycopy(eeprom, 0, memory, 0, EEPROM_BYTES);
        TORQUE_LIMIT.encode(memory, value(MAX_TORQUE));
        turnsAtPowerOn = Math.floorDiv((int) Math.round(encoder(joint.angle)), 4096);
        power = 0;
        strainedSeconds = 0;
        overloaded = false;
    }

    private boolean isAlive() {
        return attached && powered;
    }

    boolean hears(int baud) {
        int index = value(BAUD_INDEX);
        return isAlive() && index < BAUD_RATES.length && BAUD_RATES[index] == baud;
    }

    int value(Register register) {
        return register.decode(memory);
    }

    boolean isDriving() {
        return isAlive() && value(TORQUE_ENABLE) != 0;
    }

    /** As a share of the stall torque, toward greater angles. */
    double motorTorque() {
        return direction * power;
    }

    double encoder(double angle) {
        return encoderAtZero + direction * angle * TICKS_PER_RADIAN;
    }

    private double position() {
        double ticks = encoder(joint.angle) - value(HOMING_OFFSET);
        boolean multiTurn = (value(PHASE) & MULTI_TURN_BIT) != 0;
        return ticks - 4096 * (multiTurn ? turnsAtPowerOn : Math.floor((ticks + 0.5) / 4096));
    }

    int alarms() {
        long decivolts = Math.round(volts * 10);
        return forcedAlarms
                | (decivolts < value(MIN_VOLTAGE) || decivolts > value(MAX_VOLTAGE) ? VOLTAGE_ALARM : 0)
                | (celsius > value(MAX_TEMPERATURE) ? HEAT_ALARM : 0)
                | (overloaded ? OVERLOAD_ALARM : 0);
    }

    /** One cycle of the firmware's loop. */
    void control() {
        if ((alarms() & ~forcedAlarms & (VOLTAGE_ALARM | HEAT_ALARM)) != 0) {
            TORQUE_ENABLE.encode(memory, 0);
        }
        double wanted = isDriving() ? within(demand(), Math.min(1, value(TORQUE_LIMIT) / 1000.0)) : 0;
        double strain = Math.abs(wanted - direction * joint.speed / FREE_SPEED);
        boolean strained = isDriving() && Math.min(strain, Math.abs(wanted)) > value(OVERLOAD_TORQUE) / 100.0;
        strainedSeconds = strained ? strainedSeconds + Mechanics.STEP_SECONDS : 0;
        overloaded = overloaded
                ? Math.abs(wanted) > value(OVERLOAD_TORQUE) / 100.0
                : strainedSeconds > value(PROTECTION_TIME) * 0.01;
        power = overloaded ? within(wanted, value(PROTECTIVE_TORQUE) / 100.0) : wanted;
        joint.heldByHand &= !isDriving();
    }

    private double demand() {
        double speed = value(GOAL_VELOCITY) / TICKS_PER_RADIAN / FREE_SPEED;
        if (value(MODE) == 1) {
            return speed;
        }
        int goal = Math.max(value(MIN_POSITION), Math.min(value(MAX_POSITION), value(GOAL_POSITION)));
        double demand = (goal - position()) * value(P) * POWER_PER_TICK_AND_P;
        if (speed == 0) {
            return demand;
        }
        // In position mode the goal velocity is a speed limit, which leaves the holding torque alone.
        double forLoad = power - direction * joint.speed / FREE_SPEED;
        return forLoad + within(demand - forLoad, Math.abs(speed));
    }

    private static double within(double value, double limit) {
        return Math.max(-limit, Math.min(limit, value));
    }

    private void measure() {
        int velocity = (int) Math.round(direction * joint.speed * TICKS_PER_RADIAN);
        POSITION.encode(memory, (int) Math.round(position()));
        VELOCITY.encode(memory, velocity);
        LOAD.encode(memory, (int) Math.round(-power * 1000));
        VOLTAGE.encode(memory, (int) Math.round(volts * 10));
        TEMPERATURE.encode(memory, celsius);
        STATUS.encode(memory, alarms());
        MOVING.encode(memory, Math.abs(velocity) > 10 ? 1 : 0);
        CURRENT.encode(memory, (int) Math.round(Math.abs(power) * STALL_CURRENT));
    }

    byte[] read(int address, int count) {
        measure();
        return Arrays.copyOfRange(memory, address, address + count);
    }

    void write(int address, byte[] bytes) {
        int torqueBefore = value(TORQUE_ENABLE);
        for (int i = 0; i < bytes.length && address + i < memory.length; i++) {
            if (isWritable(address + i)) {
                memory[address + i] = bytes[i];
                if (address + i < EEPROM_BYTES && value(LOCK) == 0) {
                    eeprom[address + i] = bytes[i];
                }
            }
        }
        for (Register register : Register.values()) {
            if (register.overlaps(address, bytes.length)) {
                bus.log(joint.name, register, value(register));
            }
        }
        if (value(TORQUE_ENABLE) == RECENTRE) {
            int offset = Math.floorMod(Math.round(encoder(joint.angle)), 4096) - 2048;
            HOMING_OFFSET.encode(memory, offset);
            HOMING_OFFSET.encode(eeprom, offset);
            TORQUE_ENABLE.encode(memory, torqueBefore);
        }
        if (GOAL_POSITION.overlaps(address, bytes.length)
                || (value(MODE) == 1 && GOAL_VELOCITY.overlaps(address, bytes.length))) {
            TORQUE_ENABLE.encode(memory, 1);
        }
    }
}

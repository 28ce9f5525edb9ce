package dev.teleopd.hardware.driver.feetech.bus;

/** The registers in use. Those before {@link #TORQUE_ENABLE} outlast the power, if {@link #LOCK} is 0 when they are written. */
public enum Register {
    MODEL(3, 2),
    ID(5, 1),
    /** An index into {@link ServoBus#BAUD_RATES}. */
    BAUD_RATE(6, 1),
    RETURN_DELAY(7, 1),
    MIN_POSITION(9, 2),
    MAX_POSITION(11, 2),
    /** Of 1000. It becomes the {@link #TORQUE_LIMIT} when the power comes on. */
    MAX_TORQUE(16, 2),
    /** With bit 4 clear, positions stay within one turn. */
    PHASE(18, 1),
    P_GAIN(21, 1),
    D_GAIN(22, 1),
    I_GAIN(23, 1),
    PROTECTION_CURRENT(28, 2),
    HOMING_OFFSET(31, 2, 11),
    /** 0 for position, 1 for velocity. */
    MODE(33, 1),
    /** In percent. */
    OVERLOAD_TORQUE(36, 1),
    /** Turning it on makes the servo go to whatever goal it has. */
    TORQUE_ENABLE(40, 1),
    ACCELERATION(41, 1),
    /** Writing it turns the torque on. */
    GOAL_POSITION(42, 2, 15),
    /** In ticks a second. */
    GOAL_VELOCITY(46, 2, 15),
    TORQUE_LIMIT(48, 2),
    LOCK(55, 1),
    POSITION(56, 2, 15),
    VELOCITY(58, 2, 15),
    /** Of 1000. */
    LOAD(60, 2, 10),
    /** In tenths of a volt. */
    VOLTAGE(62, 1),
    TEMPERATURE(63, 1),
    /** The bits of {@link Alarm}. */
    STATUS(65, 1),
    MAX_ACCELERATION(85, 1);

    final int address;
    final int size;
    /** Negative numbers are a magnitude and this bit. Zero where there are none. */
    private final int signMask;

    Register(int address, int size) {
        this.address = address;
        this.size = size;
        this.signMask = 0;
    }

    Register(int address, int size, int signBit) {
        this.address = address;
        this.size = size;
        this.signMask = 1 << signBit;
    }

    /** How many bytes there are from this register to the end of the other. */
    int bytesThrough(Register last) {
        return last.address + last.size - address;
    }

    int decode(byte[] bytes, int at) {
        int word = (bytes[at] & 0xFF) | (size == 2 ? (bytes[at + 1] & 0xFF) << 8 : 0);
        return (word & signMask) != 0 ? -(word & (signMask - 1)) : word;
    }

    byte[] encode(int value) {
        if (signMask == 0 ? value >>> (8 * size) != 0 : Math.abs(value) >= signMask) {
            throw new IllegalArgumentException(this + " cannot hold " + value);
        }
        int word = value < 0 ? -value | signMask : value;
        return size == 2 ? new byte[] {(byte) word, (byte) (word >> 8)} : new byte[] {(byte) word};
    }
}

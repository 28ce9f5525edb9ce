package dev.teleopd.hardware.driver.feetech.emulator;

/** The STS3215's control table, with the values of a new servo. */
public enum Register {
    FIRMWARE_MAJOR(0, 1, 3),
    FIRMWARE_MINOR(1, 1, 10),
    MODEL(3, 2, 777),
    ID(5, 1, 1),
    BAUD_INDEX(6, 1, 0),
    RETURN_DELAY(7, 1, 250),
    MIN_POSITION(9, 2, 0),
    MAX_POSITION(11, 2, 4095),
    MAX_TEMPERATURE(13, 1, 70),
    MAX_VOLTAGE(14, 1, 140),
    MIN_VOLTAGE(15, 1, 40),
    MAX_TORQUE(16, 2, 1000),
    PHASE(18, 1, 12),
    P(21, 1, 32),
    D(22, 1, 32),
    I(23, 1, 0),
    PROTECTION_CURRENT(28, 2, 500),
    HOMING_OFFSET(31, 2, 0, 11),
    MODE(33, 1, 0),
    PROTECTIVE_TORQUE(34, 1, 20),
    PROTECTION_TIME(35, 1, 200),
    OVERLOAD_TORQUE(36, 1, 80),
    TORQUE_ENABLE(40, 1, 0),
    ACCELERATION(41, 1, 0),
    GOAL_POSITION(42, 2, 0, 15),
    GOAL_VELOCITY(46, 2, 0, 15),
    TORQUE_LIMIT(48, 2, 1000),
    LOCK(55, 1, 1),
    POSITION(56, 2, 0, 15),
    VELOCITY(58, 2, 0, 15),
    LOAD(60, 2, 0, 10),
    VOLTAGE(62, 1, 0),
    TEMPERATURE(63, 1, 0),
    STATUS(65, 1, 0),
    MOVING(66, 1, 0),
    CURRENT(69, 2, 0),
    MAX_ACCELERATION(85, 1, 50);

    static final int EEPROM_BYTES = 40;

    public final int address;
    public final int size;
    final int initial;
    private final int signMask;

    Register(int address, int size, int initial) {
        this(address, size, initial, 16);
    }

    Register(int address, int size, int initial, int signBit) {
        this.address = address;
        this.size = size;
        this.initial = initial;
        this.signMask = 1 << signBit;
    }

    int decode(byte[] memory) {
        int word = (memory[address] & 0xFF) | (size == 2 ? (memory[address + 1] & 0xFF) << 8 : 0);
        int magnitude = word & (signMask - 1);
        return (word & signMask) == 0 ? magnitude : -magnitude;
    }

    void encode(byte[] memory, int value) {
        int word = Math.min(Math.abs(value), signMask - 1) | (value < 0 ? signMask : 0);
        memory[address] = (byte) word;
        if (size == 2) {
            memory[address + 1] = (byte) (word >> 8);
        }
    }

    boolean overlaps(int start, int count) {
        return address < start + count && start < address + size;
    }

    static boolean isWritable(int address) {
        return address >= ID.address && (address < POSITION.address || address > CURRENT.address + 1);
    }
}

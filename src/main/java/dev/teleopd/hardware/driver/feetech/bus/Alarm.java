package dev.teleopd.hardware.driver.feetech.bus;

/** What a servo reports with every reply. It still carries out the instruction. */
public enum Alarm {
    VOLTAGE(1),
    ANGLE_SENSOR(2),
    HEAT(4),
    CURRENT(8),
    OVERLOAD(32);

    final int mask;

    Alarm(int mask) {
        this.mask = mask;
    }
}

package dev.teleopd.hardware.driver.feetech.bus;

/** One servo's answer: its alarms, and the registers that were asked for. */
public final class Reply {
    private final int alarms;
    private final Register first;
    private final byte[] bytes;

    Reply(int alarms, Register first, byte[] bytes) {
        this.alarms = alarms;
        this.first = first;
        this.bytes = bytes;
    }

    public int get(Register register) {
        return register.decode(bytes, register.address - first.address);
    }

    public boolean has(Alarm alarm) {
        return (alarms & alarm.mask) != 0;
    }
}

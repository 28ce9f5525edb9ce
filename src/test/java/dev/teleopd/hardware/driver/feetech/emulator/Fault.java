package dev.teleopd.hardware.driver.feetech.emulator;

/** What can happen to a reply on its way. */
public enum Fault {
    BAD_CHECKSUM,
    /** The last two bytes are missing. */
    SHORT,
    /** It comes {@link EmulatedBus#setLateness} late, 80 ms unless told, and so among the replies to later requests. */
    LATE,
    /** Stray bytes come first, among them the start of a header. */
    NOISE,
    LOST
}

package dev.teleopd.hardware.driver.feetech.emulator;

/** How far a robot has been set up. In each it has just been switched on: folded, limp, and with goals of 0. */
public enum Condition {
    /** Every servo has id 1, and none is attached. */
    NEW,
    /** The ids are right. The horns are mounted at random, so most ranges cross 0/4095, and phase bit 4 is set on some. */
    UNCALIBRATED,
    /** As LeRobot leaves it after a full sweep and one connection. */
    CALIBRATED
}

package dev.teleopd.hardware.driver.feetech.emulator;

import java.util.List;

/** Moves the joints under their motors' torques. */
interface Mechanics {
    double STEP_SECONDS = 0.002;

    /** Advances by {@link #STEP_SECONDS}. The servos are in the order of their proper ids. */
    void step(List<EmulatedServo> servos);
}

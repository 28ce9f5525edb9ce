package dev.teleopd.hardware.driver.feetech;

import java.io.IOException;

/** Nothing is broken, but the arm cannot be used until the wizard has set it up. */
final class SetupNeededException extends IOException {
    private static final long serialVersionUID = 1;

    SetupNeededException(String cause) {
        super(cause + ". Press \"Set up\" in the console, or run: teleopd setup");
    }
}

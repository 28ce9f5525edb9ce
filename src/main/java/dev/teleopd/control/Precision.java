package dev.teleopd.control;

/** How a hand's motion reaches the arm. */
public enum Precision {
    RAW("Teleop Mode: Arm", 1),
    PRECISE("Teleop Mode: Arm (Percise)", 1),
    MORE_PRECISE("Teleop Mode: Arm (More Percise)", 0.5);

    /** The original page matches these texts to the letter. */
    final String armModeText;

    final double travelScale;

    Precision(String armModeText, double travelScale) {
        this.armModeText = armModeText;
        this.travelScale = travelScale;
    }
}

package dev.teleopd.control;

/** How a hand's motion reaches the arm. */
public enum Precision {
    RAW,
    PRECISE,
    MORE_PRECISE;

    double travelScale() {
        return this == MORE_PRECISE ? 0.5 : 1;
    }
}

package dev.teleopd.control;

/** What the operator's inputs drive. */
public enum Mode {
    NONE,
    /** The arms travel to a home pose; inputs drive nothing. */
    HOMING,
    ARM,
    BASE
}

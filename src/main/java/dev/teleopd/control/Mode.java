package dev.teleopd.control;

/** What the operator's inputs drive. */
public enum Mode {
    NONE,
    /** The arms travel to a home pose; inputs drive nothing. */
    HOMING,
    ARM,
    BASE,
    /** A policy drives; any input takes over. */
    POLICY,
    /** Stored motions may be played; inputs drive nothing. */
    MOTION;

    public boolean isByHand() {
        return this == ARM || this == BASE;
    }
}

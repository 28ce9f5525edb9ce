package dev.teleopd.control;

/** Why motion ended. The set is small and fixed, because stops are counted by it. */
public enum StopCause {
    /** The operator asked. */
    OPERATOR,
    EMERGENCY,
    /** The link ended, or the seat changed hands. */
    LINK,
    /** The operator's input fell silent. */
    SILENCE,
    /** The robot or its driver failed, or its state grew old or was false. */
    ROBOT,
    /** The control thread stalled or threw. */
    CONTROL,
    /** Homing, or the approach to a motion, took too long. */
    HOMING,
    /** The policy server failed, or its actions were unusable. */
    POLICY,
    SHUTDOWN
}

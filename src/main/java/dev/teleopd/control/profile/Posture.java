package dev.teleopd.control.profile;

/** The home poses of an arm. */
public enum Posture {
    /** For work. */
    READY,
    /** Close to the body, for driving. */
    TUCKED
}

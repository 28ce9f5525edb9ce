package dev.teleopd.control;

/** What an operator can ask for. */
public enum Command {
    STOP,
    ARM,
    BASE,
    HOME_THEN_ARM,
    HOME_THEN_BASE,
    RAW,
    PRECISE,
    MORE_PRECISE,
    LOCK_LEFT,
    LOCK_RIGHT,
    RESET,
    PARK,
    DONE,
    POLICY_HOME,
    POLICY_RUN,
    TAKE_OVER,
    PREVIEW_ON,
    PREVIEW_OFF,
    MOTION,
    EMERGENCY_STOP,
    EMERGENCY_RELEASE;

    public boolean stops() {
        return this == STOP || this == EMERGENCY_STOP;
    }
}

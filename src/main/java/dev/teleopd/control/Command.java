package dev.teleopd.control;

import java.util.Arrays;
import java.util.Optional;

/** What an operator can ask for. The wire names are Astra's, spelling included. */
public enum Command {
    STOP("teleop_mode_none"),
    ARM("teleop_mode_arm"),
    BASE("teleop_mode_base"),
    HOME_THEN_ARM("teleop_mode_arm_with_reset"),
    HOME_THEN_BASE("teleop_mode_base_with_reset"),
    RAW("percise_mode_false"),
    PRECISE("percise_mode_true"),
    MORE_PRECISE("percise_mode_more_percise"),
    LOCK_LEFT("gripper_lock_left"),
    LOCK_RIGHT("gripper_lock_right"),
    RESET("reset"),
    DONE("done"),
    POLICY_HOME("policy_home"),
    POLICY_RUN("policy_run"),
    TAKE_OVER("policy_take_over"),
    PREVIEW_ON("policy_preview_on"),
    PREVIEW_OFF("policy_preview_off"),
    MOTION("teleop_mode_motion"),
    EMERGENCY_STOP("emergency_stop"),
    EMERGENCY_RELEASE("emergency_release");

    private final String wireName;

    Command(String wireName) {
        this.wireName = wireName;
    }

    /** Also accepts "precise" wherever Astra writes "percise". */
    public static Optional<Command> named(String name) {
        String astraName = name.replace("precise", "percise");
        return Arrays.stream(values())
                .filter(command -> command.wireName.equals(astraName))
                .findAny();
    }

    public String wireName() {
        return wireName;
    }

    public boolean stops() {
        return this == STOP || this == EMERGENCY_STOP;
    }
}

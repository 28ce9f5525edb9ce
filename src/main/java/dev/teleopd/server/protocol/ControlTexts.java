package dev.teleopd.server.protocol;

import dev.teleopd.control.Command;
import dev.teleopd.control.MotionPlayer;
import dev.teleopd.control.Notice;
import dev.teleopd.robot.Side;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The words of the {@code control} channel. Astra's page matches them to the letter, "percise" included. */
public final class ControlTexts {
    private ControlTexts() {}

    /** Also accepts "precise" wherever Astra writes "percise". */
    static Optional<Command> command(String name) {
        return Arrays.stream(Command.values())
                .filter(command -> name(command).equals(name.replace("precise", "percise")))
                .findAny();
    }

    public static String name(Command command) {
        return switch (command) {
            case STOP -> "teleop_mode_none";
            case ARM -> "teleop_mode_arm";
            case BASE -> "teleop_mode_base";
            case HOME_THEN_ARM -> "teleop_mode_arm_with_reset";
            case HOME_THEN_BASE -> "teleop_mode_base_with_reset";
            case RAW -> "percise_mode_false";
            case PRECISE -> "percise_mode_true";
            case MORE_PRECISE -> "percise_mode_more_percise";
            case LOCK_LEFT -> "gripper_lock_left";
            case LOCK_RIGHT -> "gripper_lock_right";
            case RESET -> "reset";
            case PARK -> "park";
            case DONE -> "done";
            case POLICY_HOME -> "policy_home";
            case POLICY_RUN -> "policy_run";
            case TAKE_OVER -> "policy_take_over";
            case PREVIEW_ON -> "policy_preview_on";
            case PREVIEW_OFF -> "policy_preview_off";
            case MOTION -> "teleop_mode_motion";
            case EMERGENCY_STOP -> "emergency_stop";
            case EMERGENCY_RELEASE -> "emergency_release";
        };
    }

    public static String of(Notice notice) {
        if (notice instanceof Notice.Received received) {
            return "Cmd: "
                    + received.command()
                            .spelling()
                            .orElse(name(received.command().command()));
        } else if (notice instanceof Notice.ModeEntered entered) {
            return "Teleop Mode: " + mode(entered);
        } else if (notice instanceof Notice.Stopped stopped) {
            return "Stopped: " + stopped.reason();
        } else if (notice instanceof Notice.Refused refused) {
            return "Refused: " + refused.reason();
        } else if (notice instanceof Notice.GripperLock gripper) {
            return (gripper.side() == Side.LEFT ? "Left" : "Right") + " Gripper Lock: " + lock(gripper);
        } else if (notice instanceof Notice.LiftMoved lift) {
            return String.format(Locale.ROOT, "Lift Distance: %.3f", lift.heightMetres());
        } else if (notice instanceof Notice.MotionFinished motion) {
            return "Motion: " + motion.name() + " has finished";
        } else if (notice instanceof Notice.RobotMessage message) {
            return message.text();
        }
        return switch ((Notice.Simple) notice) {
            case EMERGENCY_STOP_LATCHED -> "Emergency Stop: Latched. Release it to continue";
            case EMERGENCY_STOP_RELEASED -> "Emergency Stop: Released";
            case LIFT_AT_LIMIT -> "Lift Over Limit";
            case RESET -> "Reset event";
            case DONE -> "Done event";
            case POLICY_AT_START -> "Policy: at the start pose";
            case MOTION_AT_HOME -> "Motion: at " + MotionPlayer.DEFAULT;
        };
    }

    private static String mode(Notice.ModeEntered entered) {
        return switch (entered.mode()) {
            case NONE, HOMING -> "None";
            case BASE -> "Base";
            case POLICY -> "Policy";
            case MOTION -> "Motion";
            case ARM ->
                switch (entered.precision()) {
                    case RAW -> "Arm";
                    case PRECISE -> "Arm (Percise)";
                    case MORE_PRECISE -> "Arm (More Percise)";
                };
        };
    }

    private static String lock(Notice.GripperLock gripper) {
        return switch (gripper.lock()) {
            case LOCKED -> "Locked, release your pedal to unlock";
            case READY_TO_UNLOCK -> "Locked (Ready to Unlock)";
            case UNLOCKED -> "Unlocked";
        };
    }
}

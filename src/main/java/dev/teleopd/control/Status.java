package dev.teleopd.control;

import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Side;
import java.util.Map;
import java.util.Optional;

/**
 * A snapshot of the control state, for display.
 *
 * @param stopReason why the robot last stopped without being asked to; cleared by the next mode command
 * @param robotProblem why the robot cannot be commanded now
 * @param hands the handles that are tracked, in the webcam's frame
 * @param operatorSilent whether the operator's streams have ceased, so that another may take the seat
 */
public record Status(
        Mode mode,
        Precision precision,
        boolean emergencyStop,
        Optional<String> stopReason,
        Optional<String> robotProblem,
        boolean operatorSilent,
        double lift,
        RobotCommand.Base base,
        RobotCommand.Head head,
        Map<Side, ArmStatus> arms,
        Map<Side, Pose> hands) {

    /** One arm and its gripper; {@code gripper} runs from 0, closed, to 1, open. */
    public record ArmStatus(
            Activity activity, Optional<Pose> measured, Optional<ArmGoal> goal, double gripper, Lock lock) {}

    /** What an arm is doing. */
    public enum Activity {
        HOLDING,
        FOLLOWING,
        /** The operator asks for more than the workspace or the lead allows. */
        AT_LIMIT
    }

    /** The state of a gripper's lock. */
    public enum Lock {
        UNLOCKED,
        LOCKED,
        READY_TO_UNLOCK
    }
}

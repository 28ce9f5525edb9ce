package dev.teleopd.control;

import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.Map;
import java.util.Optional;

/**
 * A snapshot of the control state, for display and for recording.
 *
 * @param at when it was taken; {@code measuredAt} is when {@code measured} arrived
 * @param sent what every part holds or moves to; the base's place is the sum of its velocities since the daemon started
 * @param stopReason why the robot last stopped without being asked to; cleared by the next mode command
 * @param robotProblem why the robot cannot be commanded now
 * @param hands the handles that are tracked, in the webcam's frame
 * @param operatorSilent whether the operator's streams have ceased, so that another may take the seat
 * @param operatorBlind whether motion is held because the operator's video is old
 */
public record Status(
        double at,
        Mode mode,
        Precision precision,
        boolean emergencyStop,
        Optional<String> stopReason,
        Optional<String> robotProblem,
        boolean operatorSilent,
        boolean operatorBlind,
        double lift,
        Setpoint sent,
        RobotState measured,
        double measuredAt,
        PolicyRun.State policy,
        MotionPlayer.State motion,
        Map<Side, ArmStatus> arms,
        Map<Side, Pose> hands) {

    /**
     * One arm and its gripper.
     *
     * @param gripper from 0, closed, to 1, open
     * @param gripperKept whether a pedal or a trigger is passed over until it comes to that opening
     */
    public record ArmStatus(
            Activity activity,
            Optional<Pose> measured,
            Optional<ArmGoal> goal,
            double gripper,
            Lock lock,
            boolean gripperKept) {}

    /** What an arm is doing. */
    public enum Activity {
        HOLDING,
        FOLLOWING,
        /** On its gentle way to where a leader arm is. */
        CLOSING_GAP,
        /** The operator asks for more than the workspace, the lead or a joint's range allows. */
        AT_LIMIT
    }

    /** The state of a gripper's lock. */
    public enum Lock {
        UNLOCKED,
        LOCKED,
        READY_TO_UNLOCK
    }
}

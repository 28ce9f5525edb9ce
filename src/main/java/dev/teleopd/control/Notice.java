package dev.teleopd.control;

import dev.teleopd.robot.Side;

/** Something that control tells the operator. The protocol puts it into words. */
public sealed interface Notice {
    record Received(Event.Commanded command) implements Notice {}

    /** Also when only the precision has changed. Homing is not announced. */
    record ModeEntered(Mode mode, Precision precision) implements Notice {}

    /** A stop that the operator did not ask for. */
    record Stopped(String reason) implements Notice {}

    record Refused(String reason) implements Notice {}

    record GripperLock(Side side, Status.Lock lock) implements Notice {}

    record LiftMoved(double heightMetres) implements Notice {}

    record MotionFinished(String name) implements Notice {}

    /** In the robot's own words. */
    record RobotMessage(String text) implements Notice {}

    /** Those without details. */
    enum Simple implements Notice {
        EMERGENCY_STOP_LATCHED,
        EMERGENCY_STOP_RELEASED,
        LIFT_AT_LIMIT,
        RESET,
        DONE,
        POLICY_AT_START,
        MOTION_AT_HOME
    }
}

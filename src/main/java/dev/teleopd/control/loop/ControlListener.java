package dev.teleopd.control.loop;

import dev.teleopd.control.Notice;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Status;

/** Who follows what control does. No call may block. */
@FunctionalInterface
public interface ControlListener {
    /** From any thread. */
    void noticed(Notice notice);

    /** After each step, on the control thread. */
    default void stepped(Status status) {}

    /** On the control thread, as the robot is told. */
    default void signalled(RobotCommand.Signal signal) {}
}

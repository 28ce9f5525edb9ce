package dev.teleopd.control;

/** Where the {@link Teleoperator}'s decisions go. No method may block. */
public interface ControlOutputs {
    void send(RobotCommand command);

    void report(Notice notice);

    /** A mode has begun in which the robot moves. */
    default void engaged(Mode mode) {}

    /** A report of the robot's was ignored. */
    default void falseReport(String reason) {}

    /** Such a mode was stopped. */
    default void stopped(StopCause cause, String reason) {}
}

package dev.teleopd.control;

/** Where the {@link Teleoperator}'s decisions go. Neither method may block. */
public interface Outputs {
    void send(RobotCommand command);

    /** A text for the operator. */
    void say(String text);
}

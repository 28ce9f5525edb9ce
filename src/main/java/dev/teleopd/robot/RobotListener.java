package dev.teleopd.robot;

/** How a driver reports to teleopd. Any thread may call it, and no call blocks. */
public interface RobotListener {
    /** A fresh measurement. Never repeat an old one: silence is how teleopd learns that the robot is gone. */
    void onState(RobotState state);

    /**
     * In place of {@link #onState}, for a measurement that is not finite or otherwise unusable. It is counted, and
     * frequent ones disengage the operator.
     */
    default void onFalseState(String reason) {}

    /** Text for the operator, such as an error of the inverse kinematics. It stops nothing. */
    void onMessage(String text);

    /** The robot cannot be commanded. This disengages the operator, who can engage again after the next state. */
    void onFault(String reason);
}

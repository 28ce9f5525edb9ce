package dev.teleopd.robot;

import java.util.Map;
import java.util.Optional;

/**
 * A robot's driver. teleopd calls it from one thread, which is not the control thread, with commands that have passed
 * all limits.
 *
 * <p>Return quickly. While a call runs, newer goals replace older ones. A call that throws, or that lasts longer than
 * the profile's {@code robot_timeout}, disengages the operator and discards what was waiting.
 */
public interface Robot extends AutoCloseable {
    /**
     * Called once, before any command. From then on, report the state ten times a second or more. Do not wait for the
     * robot here: teleopd starts without it. It must move nothing, since {@code teleopd doctor} calls it too. If it throws,
     * or takes over 10 s, teleopd does not start.
     */
    void start(RobotListener listener);

    /** Move the tool link to the goal, and hold it there. Up to a few hundred calls a second. */
    default void moveArm(Side side, ArmGoal goal) {
        throw new UnsupportedOperationException(
                "it takes no poses; implement moveArm, or set commands: joints in the profile");
    }

    /**
     * Called instead of {@link #moveArm} where the profile says {@code commands: joints}: the arm's joints by their names in
     * the URDF, from the base outwards, within their speeds, and no further past their ranges than the robot reported
     * them. Such a robot reports its joints, and needs no poses.
     */
    default void moveJoints(Side side, Map<String, Double> positions) {
        throw new UnsupportedOperationException(
                "it takes no joints; implement moveJoints, or set commands: poses in the profile");
    }

    /** Zero is closed; the profile says what is fully open. */
    default void moveGripper(Side side, double openingMetres) {}

    /** Positive pan looks right, positive tilt looks down. */
    default void moveHead(double panRadians, double tiltRadians) {}

    /**
     * Positive values drive forward and turn left. A velocity other than zero is repeated at 10 Hz or more: the robot
     * must stop by itself when the calls cease, because a dead process cannot send zero.
     */
    default void driveBase(double metresPerSecond, double radiansPerSecond) {}

    /**
     * The same for a base that also moves sideways, in metres and radians a second. Implement it instead of the other if
     * the profile has {@code base.lateral_speed}; without that, {@code left} is always zero.
     */
    default void driveBase(double forward, double left, double turn) {
        driveBase(forward, turn);
    }

    /** The operator has asked for a reset, and the arms are home. */
    default void reset() {}

    /** The operator has finished the task. */
    default void done() {}

    /** Asked once at the start. Without kinematics of the driver's own, home poses come from the profile's URDF. */
    default Optional<Kinematics> kinematics() {
        return Optional.empty();
    }

    /** Called last, after the base has been sent zero. Shutdown waits half a second for it. */
    @Override
    default void close() {}
}

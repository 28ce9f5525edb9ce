package dev.teleopd.hardware.driver;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.Side;
import java.util.Map;

/** A driver that treats all callbacks alike, as commands. */
public abstract class CommandRobot implements Robot {
    protected abstract void send(RobotCommand command);

    @Override
    public final void moveArm(Side side, ArmGoal goal) {
        send(new RobotCommand.Goal(side, goal));
    }

    @Override
    public final void moveJoints(Side side, Map<String, Double> positions) {
        send(new RobotCommand.Joints(side, positions));
    }

    @Override
    public final void moveGripper(Side side, double openingMetres) {
        send(new RobotCommand.Grip(side, openingMetres));
    }

    @Override
    public final void moveHead(double panRadians, double tiltRadians) {
        send(new RobotCommand.Head(panRadians, tiltRadians));
    }

    @Override
    public final void driveBase(double metresPerSecond, double radiansPerSecond) {
        send(new RobotCommand.Base(metresPerSecond, radiansPerSecond));
    }

    @Override
    public final void driveBase(double forward, double left, double turn) {
        send(new RobotCommand.Base(forward, left, turn));
    }

    @Override
    public final void reset() {
        send(RobotCommand.Signal.RESET);
    }

    @Override
    public final void done() {
        send(RobotCommand.Signal.DONE);
    }
}

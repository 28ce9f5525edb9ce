package dev.teleopd.hardware.driver.sim;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.hardware.driver.CommandRobot;
import dev.teleopd.hardware.driver.tcp.LineProtocol;
import dev.teleopd.robot.RobotListener;
import java.io.PrintStream;

/** Prints each command as a line of the robot line protocol, and passes it on. */
public final class LogRobot extends CommandRobot implements SimulatedRobot {
    private final SimulatedRobot robot;
    private final boolean sideways;
    private final PrintStream out;

    public LogRobot(SimulatedRobot robot, boolean sideways, PrintStream out) {
        this.sideways = sideways;
        this.robot = robot;
        this.out = out;
    }

    @Override
    public Scene scene() {
        return robot.scene();
    }

    @Override
    public void start(RobotListener listener) {
        robot.start(listener);
    }

    @Override
    protected void send(RobotCommand command) {
        command.sendTo(robot);
        out.println(LineProtocol.write(command, sideways));
    }

    @Override
    public void close() {
        robot.close();
    }
}

package dev.teleopd.hardware.driver.plugin;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.hardware.driver.CommandRobot;
import dev.teleopd.robot.Kinematics;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An integrator's driver, with a time limit and a plain message for its start and its end. The control loop guards the
 * commands in between.
 */
public final class GuardedRobot extends CommandRobot {
    private static final Logger LOG = LoggerFactory.getLogger(GuardedRobot.class);
    static final Duration START_PATIENCE = Duration.ofSeconds(10);
    /** Within the half second that shutdown waits. */
    private static final Duration CLOSE_PATIENCE = Duration.ofMillis(400);

    private final Robot robot;
    private final PluginCalls foreign;
    private final Duration patience;
    private final AtomicBoolean closed = new AtomicBoolean();

    public GuardedRobot(Robot robot) {
        this(
                robot,
                new PluginCalls("The robot's driver", Thread.currentThread().getContextClassLoader()),
                START_PATIENCE);
    }

    GuardedRobot(Robot robot, PluginCalls foreign, Duration patience) {
        this.robot = robot;
        this.foreign = foreign;
        this.patience = patience;
    }

    /** A driver that fails to start is closed, and is never commanded. */
    @Override
    public void start(RobotListener listener) {
        try {
            foreign.run("start", patience, () -> robot.start(listener));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public Optional<Kinematics> kinematics() {
        return foreign.call("give its kinematics", patience, robot::kinematics);
    }

    @Override
    protected void send(RobotCommand command) {
        if (!closed.get()) {
            command.sendTo(robot);
        }
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            try {
                foreign.run("close", CLOSE_PATIENCE, robot::close);
            } catch (Failure | ConfigException e) {
                LOG.warn("{}", e.getMessage());
            }
        }
    }
}

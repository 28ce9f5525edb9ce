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
    static final Duration START_TIMEOUT = Duration.ofSeconds(10);
    /** Within the half second that shutdown waits. */
    private static final Duration CLOSE_TIMEOUT = Duration.ofMillis(400);

    private final Robot robot;
    private final PluginCalls calls;
    private final Duration timeout;
    private final AtomicBoolean closed = new AtomicBoolean();

    public GuardedRobot(Robot robot) {
        this(
                robot,
                new PluginCalls("The robot's driver", Thread.currentThread().getContextClassLoader()),
                START_TIMEOUT);
    }

    GuardedRobot(Robot robot, PluginCalls calls, Duration timeout) {
        this.robot = robot;
        this.calls = calls;
        this.timeout = timeout;
    }

    /** A driver that fails to start is closed, and is never commanded. */
    @Override
    public void start(RobotListener listener) {
        try {
            calls.run("start", timeout, () -> robot.start(listener));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public Optional<Kinematics> kinematics() {
        return calls.call("give its kinematics", timeout, robot::kinematics);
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
                calls.run("close", CLOSE_TIMEOUT, robot::close);
            } catch (Failure | ConfigException e) {
                LOG.warn("{}", e.getMessage());
            }
        }
    }
}

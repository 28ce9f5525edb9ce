package dev.teleopd.control.loop;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Calls the driver on a thread of its own, so that control never waits for it. Newer commands replace older ones of
 * their kind; of signals, those beyond the capacity are a fault. A fault discards all that waits, except a base stop.
 */
final class CommandDispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(CommandDispatcher.class);
    private static final int CAPACITY = 1024;
    private static final long CLOSE_MILLIS = 500;

    private final Robot robot;
    private final Clock clock;
    private final double timeout;
    private final Consumer<String> onFault;
    private final Thread thread = Threads.create("robot-driver", this::run);
    private final Map<Object, RobotCommand> waiting = new LinkedHashMap<>();
    private double callStartedAt = Double.POSITIVE_INFINITY;
    private boolean hung;
    private boolean closing;

    CommandDispatcher(Robot robot, Clock clock, double timeout, Consumer<String> onFault) {
        this.robot = robot;
        this.clock = clock;
        this.timeout = timeout;
        this.onFault = onFault;
    }

    void start() {
        thread.start();
    }

    synchronized void send(RobotCommand command) {
        boolean stop = command.equals(RobotCommand.Base.ZERO);
        if (closing || (hung && !stop)) {
            return;
        }
        if (waiting.size() >= CAPACITY && !stop) {
            fail("The robot's driver does not keep up");
            return;
        }
        waiting.put(command.key(), command);
        notifyAll();
    }

    synchronized void fail(String reason) {
        waiting.values().removeIf(command -> !command.equals(RobotCommand.Base.ZERO));
        onFault.accept(reason);
    }

    /** The watchdog's check. */
    synchronized void checkForHang() {
        if (!hung && clock.seconds() - callStartedAt > timeout) {
            hung = true;
            fail("The robot's driver hangs");
        }
    }

    synchronized boolean isHung() {
        return hung;
    }

    /** Stops the base and closes the driver. */
    void close(boolean keepsGoals) {
        synchronized (this) {
            // The last goals of a stop are kept: they are the ones that hold the arms.
            waiting.values()
                    .removeIf(command -> !keepsGoals
                            || !(command instanceof RobotCommand.Goal || command instanceof RobotCommand.Joints));
            send(RobotCommand.Base.ZERO);
            closing = true;
            notifyAll();
        }
        Threads.join(thread, CLOSE_MILLIS);
    }

    private void run() {
        try {
            for (RobotCommand command = next(); command != null; command = next()) {
                call(command);
            }
        } catch (InterruptedException e) {
            LOG.warn("The driver's thread was interrupted");
        }
        robot.close();
    }

    private void call(RobotCommand command) {
        try {
            command.sendTo(robot);
        } catch (Throwable e) {
            LOG.error("The robot's driver threw", e);
            fail("The robot's driver failed: " + Text.reason(e));
        }
        // A driver that leaves the flag set must not end the thread that carries the stops.
        Thread.interrupted();
    }

    /** Null once closed. A base stop goes first. */
    private synchronized @Nullable RobotCommand next() throws InterruptedException {
        callStartedAt = Double.POSITIVE_INFINITY;
        hung = false;
        while (waiting.isEmpty()) {
            if (closing) {
                return null;
            }
            wait();
        }
        callStartedAt = clock.seconds();
        if (waiting.remove(RobotCommand.Base.ZERO.key(), RobotCommand.Base.ZERO)) {
            return RobotCommand.Base.ZERO;
        }
        return waiting.remove(waiting.keySet().iterator().next());
    }
}

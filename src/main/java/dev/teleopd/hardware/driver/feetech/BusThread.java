package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.hardware.serial.SerialLibrary;
import dev.teleopd.robot.RobotState;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one {@link ServoArm}: reads it at 100 Hz, and writes each command as soon as the line is free. */
final class BusThread {
    private static final Logger LOG = LoggerFactory.getLogger(BusThread.class);
    private static final double PERIOD_SECONDS = 0.01;

    private final ServoArm arm;
    private final Clock clock;
    private final double exitSeconds;
    private final Consumer<Optional<RobotState>> afterTurn;
    private final Thread thread;
    /** The newest command of each kind. */
    private final Map<Object, RobotCommand> waiting = new LinkedHashMap<>();

    private boolean relaxing;
    private volatile boolean closing;
    private double readAt;

    /**
     * @param exitSeconds how long the arm is still served once the JVM has begun to exit, if nobody closes it
     * @param afterTurn called on this thread, with the state if one was read
     */
    BusThread(String name, ServoArm arm, Clock clock, double exitSeconds, Consumer<Optional<RobotState>> afterTurn) {
        this.arm = arm;
        this.clock = clock;
        this.exitSeconds = exitSeconds;
        this.afterTurn = afterTurn;
        this.thread = Threads.create(name, this::run);
    }

    void start() {
        thread.start();
    }

    synchronized void send(RobotCommand command) {
        waiting.put(command.key(), command);
        LockSupport.unpark(thread);
    }

    synchronized void relax() {
        relaxing = true;
        LockSupport.unpark(thread);
    }

    /** What waits is still written. */
    void close() {
        closing = true;
        LockSupport.unpark(thread);
    }

    void join(long millis) {
        Threads.join(thread, millis);
    }

    /** Returns when the next one is due. */
    double turn() {
        Optional<RobotState> state = Optional.empty();
        if (clock.seconds() >= readAt) {
            readAt = Math.max(readAt + PERIOD_SECONDS, clock.seconds() + PERIOD_SECONDS / 2);
            // A goal must not wait behind a read.
            write();
            state = arm.read();
        }
        write();
        afterTurn.accept(state);
        return readAt;
    }

    private void run() {
        double exitAt = Double.POSITIVE_INFINITY;
        try {
            while (!closing && clock.seconds() < exitAt) {
                exitAt = SerialLibrary.isExiting() ? Math.min(exitAt, clock.seconds() + exitSeconds) : exitAt;
                try {
                    LockSupport.parkNanos(Math.round(1e9 * (turn() - clock.seconds())));
                } catch (RuntimeException e) {
                    LOG.error("The servo driver threw", e);
                    arm.stop("The servo driver failed: " + Text.reason(e));
                    afterTurn.accept(Optional.empty());
                }
            }
            write();
        } finally {
            arm.close();
        }
    }

    private void write() {
        List<RobotCommand> commands;
        boolean relax;
        synchronized (this) {
            if (SerialLibrary.isExiting()) {
                waiting.put(RobotCommand.Base.ZERO.key(), RobotCommand.Base.ZERO);
            }
            commands = new ArrayList<>(waiting.values());
            waiting.clear();
            relax = relaxing;
            relaxing = false;
        }
        if (relax) {
            arm.relax();
        }
        arm.write(commands);
    }
}

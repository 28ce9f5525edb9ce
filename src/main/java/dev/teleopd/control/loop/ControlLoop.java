package dev.teleopd.control.loop;

import dev.teleopd.control.ControlOutputs;
import dev.teleopd.control.Event;
import dev.teleopd.control.InputDevice;
import dev.teleopd.control.Mode;
import dev.teleopd.control.Notice;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Status;
import dev.teleopd.control.StopCause;
import dev.teleopd.control.Teleoperator;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.support.Clock;
import dev.teleopd.support.RateLimit;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the {@link Teleoperator} on its thread, and watches that thread and the driver's from another. */
public final class ControlLoop implements Control, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ControlLoop.class);
    private static final long TICK_NANOS = 10_000_000;
    private static final double WATCHDOG_PERIOD = 0.02;

    /** Enough to take back a goal that leads the arm by all that it may. The arm would otherwise run on to it. */
    private static final long BRAKE_MILLIS = 250;

    private final Robot robot;
    private final Clock clock;
    private final double stallSeconds;
    private final EventQueue queue = new EventQueue();
    private final ControlStats stats = new ControlStats();
    private final CommandDispatcher dispatcher;
    private final Teleoperator teleoperator;
    private final Thread thread = Threads.create("control", this::run);
    private final Thread watchdog = Threads.periodic("watchdog", WATCHDOG_PERIOD, this::watch);
    private volatile ControlListener controlListener = notice -> {};
    private volatile Status status;
    private volatile double turnStartedAt;
    /** Set by the watchdog, and cleared by the control thread once it has disengaged. */
    private volatile boolean stalled;

    private volatile boolean closing;

    public ControlLoop(RobotProfile profile, Robot robot, Supplier<List<InputDevice>> newDevices, Clock clock) {
        this.robot = robot;
        this.clock = clock;
        this.stallSeconds = profile.limits().controlTimeout();
        this.dispatcher = new CommandDispatcher(
                robot, clock, profile.limits().robotTimeout(), reason -> queue.offer(new Event.RobotFailed(reason)));
        this.teleoperator =
                new Teleoperator(profile, robot.kinematics().orElse(profile), newDevices, clock, new ControlOutputs() {
                    @Override
                    public void send(RobotCommand command) {
                        // A step that resumes after a stall must not undo the watchdog's stop.
                        boolean held = stalled || (closing && command instanceof RobotCommand.Base);
                        if (!held || command.equals(RobotCommand.Base.ZERO)) {
                            dispatcher.send(command);
                        }
                        if (command instanceof RobotCommand.Signal signal) {
                            controlListener.signalled(signal);
                        }
                    }

                    @Override
                    public void report(Notice notice) {
                        controlListener.noticed(notice);
                    }

                    @Override
                    public void engaged(Mode mode) {
                        stats.engaged(mode);
                    }

                    @Override
                    public void falseReport(String reason) {
                        stats.falseReport(reason, clock.seconds());
                    }

                    @Override
                    public void stopped(StopCause cause, String reason) {
                        stats.stopped(cause, reason);
                    }
                });
        this.status = teleoperator.status();
    }

    public void start(ControlListener watching) {
        controlListener = watching;
        watching.stepped(status);
        robot.start(new Listener());
        turnStartedAt = clock.seconds();
        dispatcher.start();
        thread.start();
        watchdog.start();
    }

    @Override
    public boolean post(Event event) {
        stats.arrived(event, clock.seconds());
        return queue.offer(event);
    }

    @Override
    public Status status() {
        return status;
    }

    public ControlStats vitals() {
        return stats;
    }

    /** Why the robot cannot be driven now, if it cannot. */
    public Optional<String> problem() {
        return stalled ? Optional.of("The control loop is stalled") : status.robotProblem();
    }

    /** Sends the base zero, whatever the control thread is doing; lets it stop the arms; and closes the driver. */
    @Override
    public void close() {
        closing = true;
        if (!isAtRest(status)) {
            dispatcher.send(RobotCommand.Base.ZERO);
            Threads.join(thread, BRAKE_MILLIS);
        }
        watchdog.interrupt();
        thread.interrupt();
        dispatcher.close(status.mode() == Mode.NONE);
    }

    private static boolean isAtRest(Status status) {
        return status.mode() == Mode.NONE
                && status.arms().values().stream().allMatch(arm -> arm.goal().isEmpty());
    }

    private void run() {
        long tickAt = System.nanoTime();
        try {
            while (!(closing && isAtRest(status))) {
                List<Event> events = queue.drain(tickAt - System.nanoTime());
                boolean tick = tickAt - System.nanoTime() <= 0;
                if (tick) {
                    tickAt = System.nanoTime() + TICK_NANOS;
                }
                turnStartedAt = clock.seconds();
                if (stalled) {
                    teleoperator.halt(StopCause.CONTROL, "The control loop stalled");
                    stalled = false;
                }
                // Each on its own, so that an input which throws cannot take a stop in the same batch with it.
                events.forEach(event -> guarded(() -> teleoperator.accept(event)));
                if (closing) {
                    teleoperator.halt(StopCause.SHUTDOWN, "The daemon is shutting down");
                }
                guarded(teleoperator::step);
                status = teleoperator.status();
                guarded(() -> controlListener.stepped(status));
                if (tick) {
                    stats.ticked(turnStartedAt, status.mode());
                }
            }
        } catch (InterruptedException e) {
            LOG.debug("The control thread ends");
        }
    }

    private void guarded(Runnable action) {
        try {
            action.run();
        } catch (RuntimeException | Error e) {
            dispatcher.send(RobotCommand.Base.ZERO);
            teleoperator.halt(StopCause.CONTROL, "The control code failed: " + Text.reason(e));
            LOG.error("The control code threw", e);
        }
    }

    private void watch() {
        dispatcher.checkForHang();
        if (!stalled && clock.seconds() - turnStartedAt > stallSeconds) {
            stalled = true;
            dispatcher.send(RobotCommand.Base.ZERO);
            LOG.warn("The control thread has stalled; the base was stopped");
        }
    }

    private final class Listener implements RobotListener {
        private static final int MAX_TEXT_CHARS = 500;
        private static final double REPEAT_SECONDS = 1;

        private final RateLimit messages = new RateLimit(clock, 10, 20);
        private String lastMessage = "";
        private double lastMessageAt = Double.NEGATIVE_INFINITY;

        @Override
        public void onState(RobotState state) {
            // A driver that cannot take commands does not count as present, however well it measures.
            if (!dispatcher.isHung()) {
                queue.offer(new Event.RobotReported(state));
            }
        }

        @Override
        public void onFalseState(String reason) {
            queue.offer(new Event.RobotMisreported(Text.oneLine(reason, MAX_TEXT_CHARS)));
        }

        /** Robots repeat an error for every goal, so repeats and floods are thinned. */
        @Override
        public synchronized void onMessage(String text) {
            double now = clock.seconds();
            if ((!text.equals(lastMessage) || now - lastMessageAt >= REPEAT_SECONDS) && messages.tryAcquire()) {
                lastMessage = text;
                lastMessageAt = now;
                controlListener.noticed(new Notice.RobotMessage(Text.shorten(text, MAX_TEXT_CHARS)));
            }
        }

        @Override
        public void onFault(String reason) {
            dispatcher.fail(Text.oneLine(reason, MAX_TEXT_CHARS));
        }
    }
}

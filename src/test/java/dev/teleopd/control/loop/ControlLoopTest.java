package dev.teleopd.control.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.CombinedInput;
import dev.teleopd.control.Command;
import dev.teleopd.control.Event;
import dev.teleopd.control.InputDevice;
import dev.teleopd.control.MotionPlayer;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.device.Pedals;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.StepClock;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Real threads on a stepped clock: a deadline passes only when the test says so. */
class ControlLoopTest {
    private static final RobotState STATE =
            RobotState.EMPTY.withTool(Side.LEFT, Pose.at(0.3, 0.3, 0.8)).withTool(Side.RIGHT, Pose.at(0.3, -0.3, 0.8));

    private final StepClock clock = new StepClock();
    private final Queue<String> calls = new ConcurrentLinkedQueue<>();
    private final Queue<String> texts = new ConcurrentLinkedQueue<>();
    private final Semaphore unblock = new Semaphore(0);
    private final AtomicInteger steps = new AtomicInteger();
    private volatile Runnable inDevice = () -> {};
    private volatile Runnable inDone = () -> {};
    private volatile RobotListener listener;
    private ControlLoop loop;

    @BeforeEach
    void startDriving() {
        InputDevice fullAhead = new InputDevice() {
            @Override
            public void accept(Event.Input input, double now) {}

            @Override
            public void contribute(CombinedInput demand, double now) {
                inDevice.run();
                demand.drive(1, 0);
                steps.incrementAndGet();
            }
        };
        loop = new ControlLoop(Astra.PROFILE, new RecordingRobot(), () -> List.of(fullAhead), clock);
        loop.start(texts::add);
        listener.onState(STATE);
        loop.post(new Event.Commanded(Command.BASE));
        Await.until("the base drives", () -> calls.contains("base 1.0") && calls.contains("head"));
        calls.clear();
    }

    @AfterEach
    void stop() {
        unblock.release(100);
        loop.close();
    }

    @Test
    void theWatchdogStopsTheBaseWhileControlIsStalledAndItStaysStopped() {
        inDevice = unblock::acquireUninterruptibly;
        Await.until("the stall", unblock::hasQueuedThreads);
        clock.advance(0.3);
        Await.until("the watchdog's stop", () -> calls.contains("base 0.0"));
        assertThat(loop.problem()).contains("The control loop is stalled");
        unblock.release();
        Await.until("the reason", () -> texts.contains("Stopped: The control loop stalled"));
        loop.close();
        assertThat(calls).containsOnly("base 0.0", "close");
    }

    @Test
    void controlThatThrowsStopsTheBaseAndCanBeEngagedAgain() {
        inDevice = () -> {
            throw new IllegalStateException("a bug");
        };
        Await.until(
                "the stop",
                () -> calls.contains("base 0.0") && texts.contains("Stopped: The control code failed: a bug"));
        inDevice = () -> {};
        loop.post(new Event.Commanded(Command.BASE));
        Await.until("driving again", () -> calls.contains("base 1.0"));
    }

    @Test
    void aDriverThatThrowsDisengages() {
        inDone = () -> {
            throw new IllegalStateException("bus error");
        };
        loop.post(new Event.Commanded(Command.DONE));
        Await.until(
                "the stop",
                () -> calls.contains("base 0.0") && texts.contains("Stopped: The robot's driver failed: bus error"));
    }

    @Test
    void aDriverThatHangsDisengagesWithoutBlockingControlAndGetsNothingStaleAfterwards() {
        inDone = unblock::acquireUninterruptibly;
        loop.post(new Event.Commanded(Command.DONE));
        Await.until("the hang", unblock::hasQueuedThreads);
        loop.post(new Event.Commanded(Command.DONE));
        for (int i = 0; i < 4; i++) {
            listener.onState(STATE);
            int before = steps.get();
            Await.until("control steps on", () -> steps.get() > before + 1);
            clock.advance(0.13);
        }
        Await.until("the reason", () -> texts.contains("Stopped: The robot's driver hangs"));
        listener.onState(STATE);
        loop.post(new Event.Commanded(Command.BASE));
        Await.until(
                "the refusal",
                () -> texts.stream().anyMatch(text -> text.startsWith("Refused: The robot's driver hangs")));
        unblock.release();
        loop.close();
        assertThat(calls).containsOnly("base 0.0", "close");
    }

    @Test
    void closingStopsTheBaseEvenWhileControlIsStalled() {
        inDevice = unblock::acquireUninterruptibly;
        Await.until("the stall", unblock::hasQueuedThreads);
        loop.close();
        Await.until("the close", () -> calls.contains("close"));
        assertThat(calls)
                .containsOnly("base 0.0", "close")
                .endsWith("base 0.0", "close")
                .containsOnlyOnce("close");
    }

    @Test
    void aRobotsRepeatedErrorIsThinned() {
        for (int i = 0; i < 100; i++) {
            listener.onMessage("out of reach");
        }
        listener.onMessage("too hot");
        assertThat(texts)
                .filteredOn(text -> !text.matches("(Cmd|Teleop).*"))
                .containsExactly("out of reach", "too hot");
    }

    @Test
    void aFullInboxKeepsThePolicysNewestProblem() throws InterruptedException {
        EventQueue inbox = new EventQueue();
        Event dead = new PolicyRun.Checked(Optional.of("It is dead"));
        inbox.offer(new PolicyRun.Checked(Optional.empty()));
        inbox.offer(dead);
        for (int i = 0; i < EventQueue.CAPACITY; i++) {
            inbox.offer(new MotionPlayer.Stop(answer -> {}));
        }
        assertThat(inbox.drain(0)).contains(dead);
    }

    @Test
    void aFullInboxRefusesCommandsButNeverAStopAndStreamsKeepTheirNewest() throws InterruptedException {
        EventQueue inbox = new EventQueue();
        inbox.offer(new Event.Commanded(Command.EMERGENCY_STOP));
        inbox.offer(new Pedals.Reading(List.of(1.0)));
        inbox.offer(new Pedals.Reading(List.of(2.0)));
        for (int i = 2; i < EventQueue.CAPACITY; i++) {
            assertThat(inbox.offer(new Event.Commanded(Command.BASE))).isTrue();
        }
        assertThat(inbox.offer(new Event.Commanded(Command.ARM))).isFalse();
        assertThat(inbox.offer(new Event.Commanded(Command.STOP))).isTrue();
        assertThat(inbox.drain(0))
                .containsExactly(
                        new Event.Commanded(Command.EMERGENCY_STOP),
                        new Pedals.Reading(List.of(2.0)),
                        new Event.Commanded(Command.STOP));
    }

    private final class RecordingRobot implements Robot {
        @Override
        public void start(RobotListener given) {
            listener = given;
        }

        @Override
        public void moveArm(Side side, ArmGoal goal) {
            calls.add("arm");
        }

        @Override
        public void moveHead(double pan, double tilt) {
            calls.add("head");
        }

        @Override
        public void driveBase(double linear, double angular) {
            calls.add("base " + linear);
        }

        @Override
        public void done() {
            inDone.run();
        }

        @Override
        public void close() {
            calls.add("close");
        }
    }
}

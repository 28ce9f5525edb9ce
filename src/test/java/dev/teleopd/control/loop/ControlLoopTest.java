package dev.teleopd.control.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyDouble;
import static org.mockito.Mockito.atLeastOnce;
import static org.mockito.Mockito.atMostOnce;
import static org.mockito.Mockito.clearInvocations;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.timeout;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoMoreInteractions;

import dev.teleopd.control.CombinedInput;
import dev.teleopd.control.Command;
import dev.teleopd.control.Event;
import dev.teleopd.control.InputDevice;
import dev.teleopd.control.MotionPlayer;
import dev.teleopd.control.Notice;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.device.Pedals;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.StepClock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mockito.InOrder;

/** Real threads on a stepped clock: a deadline passes only when the test says so. */
class ControlLoopTest {
    private static final RobotState STATE =
            RobotState.EMPTY.withTool(Side.LEFT, Pose.at(0.3, 0.3, 0.8)).withTool(Side.RIGHT, Pose.at(0.3, -0.3, 0.8));

    private static final long PATIENCE_MILLIS = 20_000;

    private final StepClock clock = new StepClock();
    private final Robot robot = mock();
    private final ControlListener control = mock();
    private final Semaphore unblock = new Semaphore(0);
    private final AtomicInteger steps = new AtomicInteger();
    private volatile Runnable inDevice = () -> {};
    private volatile Runnable inDone = () -> {};
    private RobotListener listener;
    private ControlLoop loop;

    @BeforeEach
    void startDriving() {
        InputDevice fullAhead = new InputDevice() {
            @Override
            public void accept(Event.Input input, double now) {}

            @Override
            public void contribute(CombinedInput wanted, double now) {
                inDevice.run();
                wanted.drive(1, 0);
                steps.incrementAndGet();
            }
        };
        doAnswer(call -> listener = call.getArgument(0)).when(robot).start(any());
        doAnswer(call -> {
                    inDone.run();
                    return null;
                })
                .when(robot)
                .done();
        loop = new ControlLoop(Astra.PROFILE, robot, () -> List.of(fullAhead), clock);
        loop.start(control);
        listener.onState(STATE);
        loop.post(new Event.Commanded(Command.BASE));
        awaitBase(1);
        verify(robot, timeout(PATIENCE_MILLIS)).moveHead(anyDouble(), anyDouble());
        clearInvocations(robot);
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
        awaitBase(0);
        assertThat(loop.problem()).contains("The control loop is stalled");
        unblock.release();
        awaitStop("The control loop stalled");
        loop.close();
        verifyOnlyStoppedAndClosed();
    }

    @Test
    void controlThatThrowsStopsTheBaseAndCanBeEngagedAgain() {
        inDevice = () -> {
            throw new IllegalStateException("a bug");
        };
        awaitBase(0);
        awaitStop("The control code failed: a bug");
        inDevice = () -> {};
        loop.post(new Event.Commanded(Command.BASE));
        awaitBase(1);
    }

    @Test
    void aDriverThatThrowsDisengages() {
        inDone = () -> {
            throw new IllegalStateException("bus error");
        };
        loop.post(new Event.Commanded(Command.DONE));
        awaitBase(0);
        awaitStop("The robot's driver failed: bus error");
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
        awaitStop("The robot's driver hangs");
        listener.onState(STATE);
        loop.post(new Event.Commanded(Command.BASE));
        verify(control, timeout(PATIENCE_MILLIS))
                .noticed(new Notice.Refused("The robot's driver hangs. Check the robot, then try again"));
        unblock.release();
        loop.close();
        verifyOnlyStoppedAndClosed();
    }

    @Test
    void closingStopsTheBaseEvenWhileControlIsStalled() {
        inDevice = unblock::acquireUninterruptibly;
        Await.until("the stall", unblock::hasQueuedThreads);
        loop.close();
        verifyOnlyStoppedAndClosed();
        InOrder order = inOrder(robot);
        order.verify(robot, atLeastOnce()).driveBase(0, 0, 0);
        order.verify(robot).close();
        order.verifyNoMoreInteractions();
    }

    @Test
    void aRobotsRepeatedErrorIsThinned() {
        for (int i = 0; i < 100; i++) {
            listener.onMessage("out of reach");
        }
        listener.onMessage("too hot");
        verify(control).noticed(new Notice.RobotMessage("out of reach"));
        verify(control).noticed(new Notice.RobotMessage("too hot"));
    }

    @Test
    void aDriversFalseStateIsCounted() {
        listener.onFalseState("the elbow is NaN");
        Await.until("the count", () -> loop.vitals().falseReports() == 1);
    }

    @Test
    void aFullQueueKeepsThePolicysNewestProblem() throws InterruptedException {
        EventQueue queue = new EventQueue();
        Event dead = new PolicyRun.Checked(Optional.of("It is dead"));
        queue.offer(new PolicyRun.Checked(Optional.empty()));
        queue.offer(dead);
        for (int i = 0; i < EventQueue.CAPACITY; i++) {
            queue.offer(new MotionPlayer.Stop(answer -> {}));
        }
        assertThat(queue.drain(0)).contains(dead);
    }

    @Test
    void aFullQueueRefusesCommandsButNeverAStopAndStreamsKeepTheirNewest() throws InterruptedException {
        EventQueue queue = new EventQueue();
        queue.offer(new Event.Commanded(Command.EMERGENCY_STOP));
        queue.offer(new Pedals.Reading(List.of(1.0)));
        queue.offer(new Pedals.Reading(List.of(2.0)));
        for (int i = 2; i < EventQueue.CAPACITY; i++) {
            assertThat(queue.offer(new Event.Commanded(Command.BASE))).isTrue();
        }
        assertThat(queue.offer(new Event.Commanded(Command.ARM))).isFalse();
        assertThat(queue.offer(new Event.Commanded(Command.STOP))).isTrue();
        assertThat(queue.drain(0))
                .containsExactly(
                        new Event.Commanded(Command.EMERGENCY_STOP),
                        new Pedals.Reading(List.of(2.0)),
                        new Event.Commanded(Command.STOP));
    }

    /** Since the base began to drive, it was only stopped, and the driver closed. */
    private void verifyOnlyStoppedAndClosed() {
        verify(robot, timeout(PATIENCE_MILLIS)).close();
        verify(robot, atLeastOnce()).driveBase(0, 0, 0);
        verify(robot, atMostOnce()).done();
        verifyNoMoreInteractions(robot);
    }

    private void awaitBase(double linear) {
        verify(robot, timeout(PATIENCE_MILLIS).atLeastOnce()).driveBase(linear, 0, 0);
    }

    private void awaitStop(String reason) {
        verify(control, timeout(PATIENCE_MILLIS)).noticed(new Notice.Stopped(reason));
    }
}

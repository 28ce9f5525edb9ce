package dev.teleopd.app.daemon;

import dev.teleopd.control.Command;
import dev.teleopd.control.Event;
import dev.teleopd.control.Status;
import dev.teleopd.control.loop.Control;
import dev.teleopd.server.http.StopAnswer;
import dev.teleopd.support.Threads;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Stands before control, to keep its latch in a {@link LatchFile} and to learn what became of a press or a release. */
final class EmergencyStop implements Control, AutoCloseable {
    /** Less than the two seconds for which the page waits. */
    static final Duration PATIENCE = Duration.ofMillis(1500);
    /** The step that is under way may have taken its events already, so only the one after it is sure to have ours. */
    private static final int STEPS_TO_HANDLE = 2;

    private static final int MAX_WAITING_ANSWERS = 1024;

    private final Control control;
    private final LatchFile file;
    private final Duration patience;
    private final ExecutorService answers = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING_ANSWERS),
            body -> Threads.create("latch-answers", body));
    private long steps;
    /** Before this step, a status that is not latched may be older than the last press. */
    private long pressHandledAtStep;

    private boolean latchedInControl;

    /** Make it before anything else can post to control, so that a stored latch is the first event there. */
    EmergencyStop(Control control, LatchFile file, Duration patience) {
        this.control = control;
        this.file = file;
        this.patience = patience;
        if (file.isLatched()) {
            control.post(new Event.Commanded(Command.EMERGENCY_STOP));
            pressHandledAtStep = STEPS_TO_HANDLE;
        }
    }

    /** A press is saved without waiting for control: one that has stalled is restarted, and never handles it. */
    @Override
    public boolean post(Event event) {
        boolean taken = control.post(event);
        if (event instanceof Event.Commanded commanded && commanded.command() == Command.EMERGENCY_STOP) {
            synchronized (this) {
                pressHandledAtStep = steps + STEPS_TO_HANDLE;
                file.set(true);
            }
        }
        return taken;
    }

    @Override
    public Status status() {
        return control.status();
    }

    /** After each of control's steps, on its thread. */
    synchronized void stepped(boolean latched) {
        steps++;
        latchedInControl = latched;
        if (steps >= pressHandledAtStep && latched != file.isLatched()) {
            file.set(latched);
        }
        notifyAll();
    }

    /** Latches or releases at once. The answer follows when control has done so and the disk has it. */
    CompletableFuture<StopAnswer> request(boolean latch) {
        if (!post(new Event.Commanded(latch ? Command.EMERGENCY_STOP : Command.EMERGENCY_RELEASE))) {
            return CompletableFuture.completedFuture(new StopAnswer(
                    StopAnswer.Outcome.UNAVAILABLE,
                    "The emergency stop is not released: too many commands are waiting. Try again"));
        }
        long handledAtStep = stepsSoFar() + STEPS_TO_HANDLE;
        long deadlineNanos = System.nanoTime() + patience.toNanos();
        try {
            return CompletableFuture.supplyAsync(() -> confirm(latch, handledAtStep, deadlineNanos), answers);
        } catch (RejectedExecutionException e) {
            return CompletableFuture.completedFuture(unconfirmed(latch));
        }
    }

    @Override
    public void close() {
        answers.shutdownNow();
        file.close();
    }

    private StopAnswer confirm(boolean latch, long handledAtStep, long deadlineNanos) {
        try {
            synchronized (this) {
                while (steps < handledAtStep && deadlineNanos - System.nanoTime() > 0) {
                    TimeUnit.NANOSECONDS.timedWait(this, deadlineNanos - System.nanoTime());
                }
                if (steps < handledAtStep) {
                    return unconfirmed(latch);
                }
                if (latchedInControl != latch) {
                    return new StopAnswer(
                            StopAnswer.Outcome.OVERRULED,
                            latch
                                    ? "The emergency stop is not latched: an operator released it at the same moment"
                                    : "The emergency stop is still latched: a stop came at the same moment");
                }
            }
            String done = latch ? "The emergency stop is latched" : "The emergency stop is released";
            return new StopAnswer(
                    StopAnswer.Outcome.DONE,
                    file.awaitSaved(deadlineNanos)
                            .map(problem -> done + ". " + problem)
                            .orElse(done));
        } catch (InterruptedException e) {
            return new StopAnswer(StopAnswer.Outcome.UNAVAILABLE, "The daemon is shutting down");
        }
    }

    private StopAnswer unconfirmed(boolean latch) {
        if (!latch && file.isLatched()) {
            // The release still waits, and must not take effect after it was reported as failed.
            post(new Event.Commanded(Command.EMERGENCY_STOP));
        }
        return new StopAnswer(
                StopAnswer.Outcome.UNAVAILABLE,
                latch
                        ? "The emergency stop is not confirmed: control does not answer. Use the robot's own stop button"
                        : "The emergency stop is not released: control does not answer. Try again");
    }

    private synchronized long stepsSoFar() {
        return steps;
    }
}

package dev.teleopd.learning.motion;

import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Status;
import dev.teleopd.control.Trajectory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Collects what the robot is sent, for a clip. The control thread feeds it; any thread may start and end it. */
public final class ClipCapture {
    static final int FPS = 30;
    static final int MAX_SECONDS = 300;

    private @Nullable List<Setpoint> steps;
    private double startedAt;
    private boolean running;

    public synchronized void add(Status status) {
        if (steps == null || !running) {
            return;
        }
        if (steps.isEmpty()) {
            if (status.robotProblem().isPresent()) {
                // Where the arms are may not be known yet.
                return;
            }
            startedAt = status.at();
        }
        while (steps.size() <= (status.at() - startedAt) * FPS && steps.size() < MAX_SECONDS * FPS) {
            steps.add(status.sent());
        }
    }

    /** How long the clip is that has not been saved yet. */
    public synchronized Optional<Double> seconds() {
        return Optional.ofNullable(steps).map(captured -> (double) captured.size() / FPS);
    }

    public synchronized void start() {
        steps = new ArrayList<>();
        running = true;
    }

    public synchronized void discard() {
        steps = null;
    }

    /** The clip without the stillness at its ends; empty if nothing moved. It is kept until it is discarded. */
    Optional<Trajectory> end() {
        // Outside the lock, which the control thread takes at every step.
        List<Setpoint> captured = stop();
        int first = 0;
        int last = captured.size() - 1;
        while (first < last && captured.get(first + 1).isNear(captured.get(0))) {
            first++;
        }
        while (first < last && captured.get(last - 1).isNear(captured.get(captured.size() - 1))) {
            last--;
        }
        return first < last
                ? Optional.of(new Trajectory(1.0 / FPS, List.copyOf(captured.subList(first, last + 1))))
                : Optional.empty();
    }

    private synchronized List<Setpoint> stop() {
        running = false;
        return steps == null ? List.of() : steps;
    }
}

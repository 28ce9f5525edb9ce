package dev.teleopd.control;

import dev.teleopd.control.profile.Posture;
import dev.teleopd.support.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Plays stored motions one after the other: each is approached, played to its end, and followed by the way home. */
public final class MotionPlayer {
    /** The name of the home pose. */
    public static final String DEFAULT = "default";

    /** Asks for a motion, or, without a trajectory, for the home pose. The answer is given on the control thread. */
    public record Request(String name, Optional<Trajectory> trajectory, Consumer<String> answer) implements Event {
        @Override
        public boolean stops() {
            return false;
        }
    }

    /** Ends motion mode, and no other: whoever sends it need not be signed in. */
    public record Stop(Consumer<String> answer) implements Event {}

    /** A snapshot; {@code progress} runs from 0 to 1. */
    public record State(Optional<String> playing, double progress, Optional<String> next) {}

    private final RobotParts parts;
    private final ControlOutputs outputs;
    private final double timeout;
    private @Nullable Request playing;
    private @Nullable Request next;
    private Trajectory path = new Trajectory(1, List.of(Setpoint.HOLD));
    private boolean approaching;
    private double elapsed;

    /** An approach may last for {@code timeout} seconds. */
    MotionPlayer(RobotParts parts, ControlOutputs outputs, double timeout) {
        this.parts = parts;
        this.outputs = outputs;
        this.timeout = timeout;
    }

    void clear() {
        playing = null;
        next = null;
    }

    /** Returns the answer. */
    String ask(Request request) {
        if (playing == null) {
            start(request);
            return "Playing " + request.name();
        }
        if (request.trajectory().isEmpty()) {
            return "Queued " + DEFAULT + ": it follows every motion";
        }
        Request ahead = next != null ? next : playing;
        if (ahead.trajectory().isPresent()) {
            return "Refused: " + ahead.name() + " must finish and return to " + DEFAULT + " first";
        }
        next = request;
        return "Queued " + request.name() + ": it starts at " + DEFAULT;
    }

    /** Returns why it cannot go on, if it cannot. */
    Optional<String> step(double seconds, double now) {
        if (playing == null) {
            parts.play(Setpoint.HOLD, seconds, now);
            return Optional.empty();
        }
        elapsed += seconds;
        if (approaching) {
            Setpoint first = path.at(0).withoutBase();
            parts.play(first, seconds, now);
            if (parts.hasReached(first)) {
                approaching = false;
                elapsed = 0;
            } else if (elapsed > timeout) {
                return Optional.of(
                        "The start of " + playing.name() + " was not reached within " + Text.number(timeout) + " s");
            }
        } else if (elapsed < path.seconds()) {
            parts.play(path.at(elapsed), seconds, now);
        } else {
            finish(playing);
        }
        return Optional.empty();
    }

    State state() {
        return new State(
                Optional.ofNullable(playing).map(Request::name),
                playing == null || approaching ? 0 : Math.min(1, elapsed / path.seconds()),
                Optional.ofNullable(next).map(Request::name));
    }

    private void finish(Request finished) {
        Request following =
                finished.trajectory().isPresent() ? new Request(DEFAULT, Optional.empty(), answer -> {}) : next;
        outputs.report(
                finished.trajectory().isPresent()
                        ? new Notice.MotionFinished(finished.name())
                        : Notice.Simple.MOTION_AT_HOME);
        clear();
        if (following != null) {
            start(following);
        }
    }

    private void start(Request request) {
        playing = request;
        // Joints can lead where the tool's straight line finds no way back from.
        boolean byJoints = !path.at(0).joints().isEmpty();
        path = request.trajectory()
                .orElseGet(() -> new Trajectory(0.01, List.of(parts.homeSetpoint(Posture.READY, byJoints))));
        approaching = true;
        elapsed = 0;
        parts.join(path.at(0));
    }
}

package dev.teleopd.control;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How far a policy has been started, and the actions that it has given. The {@link Teleoperator} decides the mode. */
public final class PolicyRun {
    /** Each is entered only by the operator's choice, except that any stop leads to idle. */
    public enum Stage {
        IDLE,
        HOMING,
        /** At the start pose. */
        READY,
        RUNNING,
        TAKEN_OVER
    }

    /**
     * A policy's answer.
     *
     * @param request the {@link State#request} that it answers
     * @param startsAt when its first step applies: the time of the observation
     */
    public record Chunk(int request, double startsAt, Trajectory actions) implements Event.Streamed {}

    /** The policy cannot be used, or, without a problem, can again. */
    public record Checked(Optional<String> problem) implements Event.Streamed {}

    /**
     * A snapshot.
     *
     * @param run changes at each start from the start pose, and not on handing back
     * @param request changes whenever actions that are on their way have become stale
     * @param buffered the seconds of actions that are left
     * @param preview the tools' coming goals, while they are wanted
     */
    public record State(
            Stage stage,
            Optional<String> problem,
            boolean previewing,
            int run,
            int request,
            double buffered,
            List<Setpoint> preview) {
        public boolean wantsActions() {
            return stage == Stage.RUNNING || previewing;
        }
    }

    private Optional<String> problem = Optional.of("There is no policy; start the daemon with --policy");
    private Stage stage = Stage.IDLE;
    private boolean previewing;
    private int run;
    private int request;
    private @Nullable Trajectory actions;
    private double startedAt;
    private boolean joined;

    boolean mayRun() {
        return stage == Stage.READY || stage == Stage.TAKEN_OVER;
    }

    /** The operator drives. A policy that was running may be handed back to; one that was only being started, not. */
    void interrupt() {
        enter(stage == Stage.RUNNING || stage == Stage.TAKEN_OVER ? Stage.TAKEN_OVER : Stage.IDLE);
    }

    Optional<String> problem() {
        return problem;
    }

    void checked(Optional<String> found) {
        problem = found;
        previewing &= found.isEmpty();
    }

    void enter(Stage next) {
        if (next == stage) {
            return;
        }
        if (next == Stage.RUNNING && stage == Stage.READY) {
            run++;
        }
        stage = next;
        dropActions();
    }

    void preview(boolean wanted) {
        previewing = wanted && problem.isEmpty();
        if (stage != Stage.RUNNING) {
            dropActions();
        }
    }

    void accept(Chunk chunk, double now) {
        if (chunk.request() != request) {
            return;
        }
        // Steps are past only as far as the robot went on moving while the policy thought.
        double standingSince =
                actions == null ? chunk.startsAt() : Math.max(chunk.startsAt(), startedAt + actions.seconds());
        startedAt = chunk.startsAt() + Math.max(0, now - standingSince);
        actions = chunk.actions();
        joined = false;
    }

    void step(RobotParts parts, double seconds, double now) {
        if (actions == null || buffered(now) == 0) {
            parts.play(Setpoint.HOLD, seconds, now);
            return;
        }
        if (!joined) {
            parts.join(actions.at(now - seconds - startedAt));
            joined = true;
        }
        parts.play(actions.at(now - startedAt), seconds, now);
    }

    State state(double now) {
        return new State(
                stage,
                problem,
                previewing,
                run,
                request,
                buffered(now),
                previewing && actions != null ? actions.steps() : List.of());
    }

    private double buffered(double now) {
        return actions == null ? 0 : Math.max(0, startedAt + actions.seconds() - now);
    }

    private void dropActions() {
        actions = null;
        request++;
    }
}

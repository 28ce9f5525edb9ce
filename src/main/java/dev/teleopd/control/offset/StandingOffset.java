package dev.teleopd.control.offset;

import dev.teleopd.control.profile.Limits;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Vec3;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One arm's standing offset. It is learnt whenever the arm rests after following its goal. An arm that rests without
 * having followed, or where no weight could have put it, presses on something.
 */
public final class StandingOffset {
    /** How the tool stands to its goal. */
    public enum State {
        /** The goal is ahead by the standing offset alone. */
        SETTLED,
        MOVING,
        PRESSING
    }

    private static final double NOISE_METRES = 0.001;
    /** A robot may take this long to begin a move. */
    private static final double RESPONSE_SECONDS = 0.25;
    /** The way of a goal to the robot and of its report back. A tool that is only so far behind is keeping up. */
    private static final double TRANSIT_SECONDS = 0.03;
    /** An older report no longer shows that. */
    private static final double MAX_REPORT_AGE_SECONDS = 0.06;
    /** Friction and backlash leave this much, in any direction. */
    private static final double FRICTION_METRES = 0.01;
    /** A load may lower even an arm that does not sag without one. */
    private static final double LOAD_METRES = 0.03;
    /** The most that a load multiplies an arm's sag by. */
    private static final double MAX_LOAD_FACTOR = 4;
    /** The most sag that a metre of reaching out adds. */
    private static final double MAX_SAG_PER_METRE = 0.25;
    /** A sagging arm also swings in or out: this is the most, for each metre of sag. */
    private static final double MAX_SWING_PER_SAG = 1.5;
    /** The same for its whole displacement, with the turn. */
    private static final double MAX_LENGTH_PER_SAG = 4;
    /** A load moves the tool the way that the arm's own weight does, within an angle of this cosine. */
    private static final double LOAD_ALIGNMENT = 0.8;

    private final Limits limits;
    private final StillnessDetector tools = new StillnessDetector();
    private final StillnessDetector goals = new StillnessDetector();
    private Pose measured = Pose.IDENTITY;
    private double measuredAt;
    /** From the tool at rest to its goal. */
    private Displacement offset = Displacement.ZERO;
    /** The offset at the end of the last move, without what has since been done to the arm. */
    private Displacement afterMove = Displacement.ZERO;

    private GoalPath path = new GoalPath(Pose.IDENTITY, 0);
    private State state = State.SETTLED;
    private @Nullable Pose heldBackAt;
    private @Nullable SagCorrection correction;

    public StandingOffset(Limits limits) {
        this.limits = limits;
    }

    public void measure(Pose tool, double now) {
        measured = tool;
        measuredAt = now;
        tools.add(tool, now);
    }

    public State state() {
        return state;
    }

    public boolean isAtRest() {
        return state == State.SETTLED && tools.isStill();
    }

    public boolean isCorrecting() {
        return correction != null;
    }

    /** How far the tool hangs below its goal. */
    public double sag() {
        return offset.rise();
    }

    /** The goal that would hold the tool where it is. */
    public Pose holdingGoal() {
        return offset.appliedTo(measured);
    }

    /** Where the lead is counted from. Only sag counts, so that an arm which is pushed aside still yields. */
    public Pose leadOrigin() {
        return offset.rise() < GoalPath.MIN_MOVE_METRES
                ? measured
                : likeSag(offset).appliedTo(measured);
    }

    /** Whether an arm that was left with this goal still holds it. If not, somebody has moved the arm. */
    public boolean stillHolds(Pose goal) {
        if (Displacement.between(holdingGoal(), goal).length() <= GoalPath.MIN_MOVE_METRES) {
            return true;
        }
        Displacement now = Displacement.between(measured, goal);
        Displacement change = now.minus(offset);
        return Math.abs(change.shift().unit().dot(offset.shift().unit())) >= LOAD_ALIGNMENT
                && change.length()
                        <= MAX_LENGTH_PER_SAG * Math.abs(change.shift().z())
                && now.rise() > 0
                && now.rise() <= MAX_LOAD_FACTOR * afterMove.rise();
    }

    /** The likeliest goal of an arm that was moved, or has never been sent one. */
    public Pose guessGoal() {
        return likeSag(afterMove).appliedTo(measured);
    }

    /** The arm is at rest, and known to hold this goal. */
    public void startFrom(Pose goal, double now) {
        correction = null;
        settle(measured, goal, now);
        afterMove = offset;
    }

    /** The arm is about to be sent this goal, which may not be the one that it holds. */
    public void startFromGuess(Pose goal, double now) {
        startFrom(goal, now);
        Displacement guess = offset;
        correction = new SagCorrection(more -> likeSag(guess.plus(more)).minus(guess));
    }

    public void stopCorrecting() {
        correction = null;
    }

    /** How to shift the goal in this step, so that a tool which sinks after a guess comes back to its path. */
    public Displacement correct(double seconds) {
        if (correction == null) {
            return Displacement.ZERO;
        }
        Displacement miss = Displacement.between(measured, path.nearestTo(measured));
        Displacement step = correction.step(miss, limits.speed() / 2 * seconds, seconds);
        offset = offset.plus(step);
        afterMove = offset;
        correction = correction.isOver() ? null : correction;
        return step;
    }

    /** After each step. {@code heldBack} says that more lead was asked for than is allowed. */
    public void follow(Pose goal, boolean heldBack, double now) {
        Pose expected = offset.times(-1).appliedTo(goal);
        goals.add(goal, now);
        path.extend(expected, measured, now);
        heldBackAt = heldBack ? measured : heldBackAt;
        double lead = Displacement.between(measured, expected).length();
        boolean moved = path.extent() >= GoalPath.MIN_MOVE_METRES;
        state = moved ? afterMoving(goal, lead, now) : underLoad(goal, lead);
        if (state == State.SETTLED && correction == null && (moved || lead > path.extent() + NOISE_METRES)) {
            settle(measured, goal, now);
            afterMove = moved ? offset : afterMove;
        }
    }

    /** Whether a part of the last move is left that is worth giving up. */
    public boolean lags(double now) {
        return state != State.SETTLED
                && !path.isKeptUpWith(measured, Math.max(measuredAt, now - MAX_REPORT_AGE_SECONDS) - TRANSIT_SECONDS);
    }

    /**
     * The goal without the rest of the move. It is taken from the path that the goal came by, because the sag has changed
     * along the way, and by an amount that is not known yet.
     */
    public Pose goalWithoutLead() {
        Pose onPath = offset.appliedTo(path.nearestTo(measured));
        return isPlausible(onPath) ? onPath : holdingGoal();
    }

    /** The lead was given up. If that lowered the goal, some of it may have carried a load, and is then given back. */
    public void gaveUpLead(Pose goalBefore, Pose toolBefore, Pose goal, double now) {
        Range lowered = new Range(0, Displacement.between(goal, goalBefore).rise());
        double sunk = lowered.clamp(Displacement.between(measured, toolBefore).rise());
        settle(Displacement.up(sunk).appliedTo(measured), goal, now);
        afterMove = offset;
        if (correction == null) {
            correction = new SagCorrection(
                    more -> Displacement.up(lowered.clamp(more.shift().z())));
        }
    }

    private State afterMoving(Pose goal, double lead, double now) {
        if (!tools.isStill()) {
            return State.MOVING;
        }
        if (lead <= NOISE_METRES) {
            return State.SETTLED;
        }
        OptionalDouble unfollowed = path.unfollowedSince(measured);
        if (unfollowed.isPresent()) {
            return now - unfollowed.getAsDouble() >= RESPONSE_SECONDS ? State.PRESSING : State.MOVING;
        }
        if (!tools.isStillWith(goals)) {
            return State.MOVING;
        }
        // A free arm makes up its lag once the goal stands.
        boolean stuck =
                heldBackAt != null && Displacement.between(heldBackAt, measured).length() < lead / 4;
        return stuck || !isPlausible(goal) ? State.PRESSING : State.SETTLED;
    }

    private State underLoad(Pose goal, double lead) {
        if (lead <= path.extent() + NOISE_METRES || isPlausible(goal)) {
            return State.SETTLED;
        }
        return tools.isStill() ? State.PRESSING : State.MOVING;
    }

    /** Whether weight and friction could keep the tool this far from the goal. */
    private boolean isPlausible(Pose goal) {
        Displacement found = Displacement.between(measured, goal);
        Vec3 travel = path.travel().shift();
        double maxSag = MAX_LOAD_FACTOR * afterMove.rise()
                + LOAD_METRES
                + MAX_SAG_PER_METRE * Math.hypot(travel.x(), travel.y());
        double maxAside = Math.max(
                FRICTION_METRES + MAX_SWING_PER_SAG * found.rise(),
                afterMove.againstObstacle() + GoalPath.MIN_MOVE_METRES);
        return found.rise() <= maxSag && found.againstObstacle() <= maxAside;
    }

    private void settle(Pose tool, Pose goal, double now) {
        offset = Displacement.between(tool, goal);
        path = new GoalPath(tool, now);
        state = State.SETTLED;
        heldBackAt = null;
    }

    private Displacement likeSag(Displacement any) {
        Displacement sag = any.atMost(MAX_LENGTH_PER_SAG * any.rise());
        return new Displacement(sag.shift().atMost(limits.lead()), sag.turn().atMost(limits.turnLead()));
    }
}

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
    /** The way of a goal to the robot and of its report back. A tool that is only so far behind is keeping up. */
    private static final double TRANSIT_SECONDS = 0.03;
    /** An older report no longer shows that. */
    private static final double MAX_REPORT_AGE_SECONDS = 0.06;
    /** Friction and backlash leave this much, in any direction. */
    private static final double FRICTION_METRES = 0.005;
    /** Over this distance an arm's offset may change by as much as it sags. */
    private static final double SAG_CHANGE_METRES = 0.15;
    /** A load may lower even an arm that does not sag without one. */
    private static final double LOAD_METRES = 0.03;
    /** The most that a load multiplies an arm's sag by. Beyond that the arm has lost its power. */
    private static final double MAX_LOAD_FACTOR = 10;
    /** The same while nobody drives, when somebody may have lowered it by hand instead. */
    private static final double MAX_IDLE_LOAD_FACTOR = 4;
    /** A sagging arm also swings and turns: the most of all that, for each metre of sag. */
    private static final double MAX_LENGTH_PER_SAG = 4;
    /**
     * A load moves and turns the tool the way that the arm's own weight does. On an SO-101 the cosine between the two is over
     * 0.98, and that of a move straight down under 0.84.
     */
    private static final double LOAD_ALIGNMENT = 0.9;

    private final Limits limits;
    private final StillnessDetector tools = new StillnessDetector();
    private final StillnessDetector goals = new StillnessDetector();
    private final ResponseTime response = new ResponseTime();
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
        if (!tools.isStill()) {
            response.answered(now);
        }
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
        Displacement found = Displacement.between(measured, goal);
        Displacement change = found.minus(offset);
        boolean asLeft = Math.min(change.length(), found.minus(afterMove).length()) <= GoalPath.MIN_MOVE_METRES;
        boolean loadChanged = state == State.SETTLED
                && Math.abs(change.dot(offset)) >= LOAD_ALIGNMENT * change.length() * offset.length()
                && found.rise() > 0
                && found.rise() <= MAX_IDLE_LOAD_FACTOR * afterMove.rise();
        return asLeft || loadChanged;
    }

    /** The likeliest goal of an arm that was moved, or has never been sent one. In a new place only up is the same way. */
    public Pose guessGoal() {
        return likeSag(new Displacement(Vec3.Z.times(afterMove.rise()), afterMove.turn()))
                .appliedTo(measured);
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

    /** What is left of the offset is learnt at the next rest. */
    public void stopCorrecting() {
        state = correction == null ? state : State.MOVING;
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
        afterMove = afterMove.plus(step);
        correction = correction.isOver() ? null : correction;
        return step;
    }

    /** After each step. {@code heldBack} says that more lead was asked for than is allowed. */
    public void follow(Pose goal, boolean heldBack, double now) {
        Pose expected = offset.times(-1).appliedTo(goal);
        boolean stood = path.extent() < NOISE_METRES;
        goals.add(goal, now);
        path.extend(expected, measured, now);
        if (stood && path.extent() >= NOISE_METRES && tools.isStill()) {
            response.asked(now);
        }
        heldBackAt = heldBack ? measured : heldBackAt;
        Displacement lead = Displacement.between(measured, expected);
        boolean moved = path.extent() >= GoalPath.MIN_MOVE_METRES;
        state = moved ? afterMoving(goal, lead.length(), now) : State.SETTLED;
        // Under a goal that stands, a new offset is a load or a push. A sinking arm must not wait, or it would draw the
        // goal down.
        boolean displaced = lead.length() > path.extent() + NOISE_METRES
                && (tools.isStill() || lead.rise() > lead.length() / MAX_LENGTH_PER_SAG)
                && canBeLoad(goal);
        if (state == State.SETTLED && correction == null && (moved || displaced)) {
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
        return onPath.moved(againstObstacle(onPath).times(-1), Vec3.ZERO);
    }

    /** The lead was given up. If the tool was rising, some of that may have carried a new load, and is then given back. */
    public void gaveUpLead(Pose goalBefore, Pose toolBefore, Pose goal, double now) {
        if (correction != null) {
            // The offset is still being found, and the tool is not yet where it belongs.
            settle(offset.times(-1).appliedTo(goal), goal, now);
            return;
        }
        Range lowered = new Range(
                0,
                path.wasFollowedUpward(toolBefore)
                        ? Displacement.between(goal, goalBefore).rise()
                        : 0);
        double sunk = lowered.clamp(Displacement.between(measured, toolBefore).rise());
        settle(Displacement.up(sunk).appliedTo(measured), goal, now);
        // What a moving tool still lags by is no sag, and a later guess would lift the arm by it.
        afterMove = tools.isStill() || offset.rise() <= afterMove.rise() ? offset : afterMove;
        correction = lowered.max() == 0
                ? null
                : new SagCorrection(
                        more -> Displacement.up(lowered.clamp(more.shift().z())));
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
            return now - unfollowed.getAsDouble() >= response.seconds() ? State.PRESSING : State.MOVING;
        }
        if (!tools.isStillWith(goals)) {
            return State.MOVING;
        }
        // A free arm makes up its lag once the goal stands.
        boolean stuck =
                heldBackAt != null && Displacement.between(heldBackAt, measured).length() < lead / 4;
        return stuck || againstObstacle(goal).norm() > 0 ? State.PRESSING : State.SETTLED;
    }

    /** The part of this goal's lead that weight and friction do not explain. */
    private Vec3 againstObstacle(Pose goal) {
        Vec3 left = Displacement.between(holdingGoal(), goal).shift();
        Vec3 whole = Displacement.between(measured, path.end()).shift();
        double sag =
                Math.max(offset.rise(), Displacement.between(measured, goal).rise() - path.travelAlong(Vec3.Z));
        double usual = FRICTION_METRES
                + Math.min(2 * offset.againstObstacle(), FRICTION_METRES)
                + sag * Math.min(1, path.extent() / SAG_CHANGE_METRES);
        boolean lifted = whole.z() > 0 && path.wasFollowedUpward(measured) && canBeLoad(goal);
        boolean sideways = Math.hypot(left.x(), left.y()) > usual && wasAskedFor(new Vec3(whole.x(), whole.y(), 0));
        boolean upright = Math.abs(left.z()) > usual && wasAskedFor(Vec3.Z.times(whole.z())) && !lifted;
        return new Vec3(sideways ? left.x() : 0, sideways ? left.y() : 0, upright ? left.z() : 0);
    }

    /** An obstacle can only withhold a move that the goal has made. */
    private boolean wasAskedFor(Vec3 lead) {
        return path.travelAlong(lead.unit()) >= 0.8 * lead.norm();
    }

    private boolean canBeLoad(Pose goal) {
        return Displacement.between(measured, goal).rise() <= MAX_LOAD_FACTOR * afterMove.rise() + LOAD_METRES;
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

package dev.teleopd.control;

import dev.teleopd.control.profile.Limits;
import dev.teleopd.geometry.Box;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Vec3;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The limits of the {@link GoalLimiter}, for a source that gives joint values; and the joints' own. A step that would pass a
 * limit is bent along it, so that the arm comes as near to the wanted values as it may.
 */
final class JointLimiter {
    private static final int MAX_BENDS = 24;
    private static final int MAX_SHORTENINGS = 4;
    private static final int BISECTIONS = 16;
    private static final double PROBE = 1e-6;
    /** A bend ends this far inside its limit, so that rounding never leaves it outside. */
    private static final double MARGIN = 1e-8;
    /** Nearer to a limit's best place than this, the arm stays, or it would be sent ever smaller steps. */
    private static final double MIN_BENT_STEP = 2e-5;
    /** A leader arm that rests on its own stops is this far past the URDF's, and asks for nothing more. */
    private static final double RANGE_TOLERANCE = 0.01;

    /** {@code limited} says that it falls short for another reason than speed; {@code leadIsSpent}, for that one. */
    @SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
    record Step(double[] values, boolean limited, boolean leadIsSpent) {}

    private final Chain chain;
    private final Box workspace;
    private final Limits limits;

    JointLimiter(Chain chain, GoalLimiter limiter) {
        this.chain = chain;
        this.workspace = limiter.workspace();
        this.limits = limiter.limits();
    }

    /** The values that the joints may head for. One that is found past its range may stay there, but not go further. */
    double[] withinRanges(double[] wanted, double[] targets) {
        return IntStream.range(0, wanted.length)
                .mapToDouble(
                        i -> joint(i).range().including(targets[i]).clamp(joint(i).nearestTurn(wanted[i], targets[i])))
                .toArray();
    }

    boolean isPastRanges(double[] wanted, double[] targets) {
        return IntStream.range(0, wanted.length)
                .anyMatch(i -> Math.abs(joint(i).range().including(targets[i]).clamp(wanted[i]) - wanted[i])
                        > RANGE_TOLERANCE);
    }

    /** One step of the targets toward values that are {@link #withinRanges}. */
    Step step(double[] targets, double[] wanted, double[] measured, Pose leadOrigin, double seconds) {
        Bounds bounds = new Bounds(targets, measured, leadOrigin);
        boolean leadIsSpent = bounds.leadExcess(chain.forward(targets)) > 0;
        boolean limited = leadIsSpent;
        double[] from = leadIsSpent ? bounds.drawnAfterArm(targets) : targets;
        double share = Math.min(1, seconds / Math.max(1e-12, secondsFor(from, wanted)));
        for (int tries = 0; tries < MAX_SHORTENINGS && seconds > 0; tries++) {
            double[] straight = between(from, wanted, share);
            Optional<double[]> next = bounds.bent(straight);
            limited |= next.filter(values -> Arrays.equals(values, straight)).isEmpty();
            leadIsSpent |= bounds.leadExcess(chain.forward(straight)) > 0;
            double needed = next.map(values -> secondsFor(from, values)).orElse(2 * seconds);
            if (next.isPresent() && needed <= seconds * (1 + 1e-9)) {
                return new Step(
                        limited && distance(from, next.get()) < MIN_BENT_STEP ? from : next.get(),
                        limited,
                        leadIsSpent);
            }
            share *= 0.98 * seconds / needed;
        }
        return new Step(from, limited, leadIsSpent);
    }

    /** How long the straight way takes at the speeds of the joints and of the tool. It is exact for a short way. */
    double secondsFor(double[] from, double[] to) {
        double seconds = IntStream.range(0, from.length)
                .mapToDouble(i -> Math.abs(to[i] - from[i]) / joint(i).fullSpeed())
                .max()
                .orElse(0);
        // The ends of a long way say little about the speed at its start.
        double part = Math.min(1, 0.2 / Math.max(1e-12, distance(from, to)));
        Pose start = chain.forward(from);
        Pose end = chain.forward(between(from, to, part));
        return Math.max(
                seconds,
                Math.max(start.distanceTo(end) / limits.speed(), start.angleTo(end) / limits.turnSpeed()) / part);
    }

    /** Of the joint that differs most. */
    static double distance(double[] from, double[] to) {
        return IntStream.range(0, from.length)
                .mapToDouble(i -> Math.abs(to[i] - from[i]))
                .max()
                .orElse(0);
    }

    private static double[] between(double[] from, double[] to, double share) {
        return share == 1
                ? to
                : IntStream.range(0, from.length)
                        .mapToDouble(i -> from[i] + share * (to[i] - from[i]))
                        .toArray();
    }

    private Joint joint(int index) {
        return chain.movingJoints().get(index);
    }

    /** Where the targets may be after one step. An arm that is outside a limit is not pulled in; it cannot go further out. */
    private final class Bounds {
        private final double[] measured;
        private final Pose leadOrigin;
        private final Box box;
        private final Range[] ranges;

        Bounds(double[] targets, double[] measured, Pose leadOrigin) {
            this.measured = measured;
            this.leadOrigin = leadOrigin;
            this.box = workspace.including(chain.forward(targets).position());
            this.ranges = new Range[targets.length];
            // The tool's lead does not show an elbow that is blocked while the tool stays.
            Arrays.setAll(ranges, i -> {
                Range range = joint(i).range().including(targets[i]);
                double at = joint(i).nearestTurn(measured[i], targets[i]);
                return new Range(range.clamp(at - limits.turnLead()), range.clamp(at + limits.turnLead()))
                        .including(targets[i]);
            });
        }

        /** If the arm was pushed away, the lead outranks the other limits: that asks for less motion, never more. */
        double[] drawnAfterArm(double[] targets) {
            double[] arm = withinRanges(measured, targets);
            double tooLittle = 0;
            double enough = 1;
            for (int i = 0; i < BISECTIONS; i++) {
                double share = (tooLittle + enough) / 2;
                boolean within = leadExcess(chain.forward(between(targets, arm, share))) <= 0;
                enough = within ? share : enough;
                tooLittle = within ? tooLittle : share;
            }
            double[] drawn = between(targets, arm, enough);
            return bent(drawn)
                    .filter(inside -> distance(inside, drawn) <= distance(targets, drawn))
                    .orElse(drawn);
        }

        double leadExcess(Pose tool) {
            return Math.max(tool.distanceTo(leadOrigin) - limits.lead(), tool.angleTo(leadOrigin) - limits.turnLead());
        }

        /** The nearest values within all bounds, by Newton's method on whichever is passed the most. */
        Optional<double[]> bent(double[] start) {
            double[] values = new double[start.length];
            Arrays.setAll(values, i -> ranges[i].clamp(start[i]));
            for (int bend = 0; bend < MAX_BENDS; bend++) {
                double[] excess = excess(values);
                int worst = IntStream.range(0, excess.length)
                        .reduce((a, b) -> excess[a] >= excess[b] ? a : b)
                        .orElseThrow();
                if (excess[worst] <= 0) {
                    return Optional.of(values);
                }
                double[] slopes = new double[values.length];
                Arrays.setAll(slopes, i -> {
                    double[] probed = values.clone();
                    probed[i] += PROBE;
                    double slope = (excess(probed)[worst] - excess[worst]) / PROBE;
                    return values[i] == (slope > 0 ? ranges[i].min() : ranges[i].max()) ? 0 : slope;
                });
                double squares =
                        Arrays.stream(slopes).map(slope -> slope * slope).sum();
                if (squares < 1e-10) {
                    break;
                }
                // A little too far, or the way into a corner between two limits would never end.
                double back = ((bend < 2 ? 1 : 1.5) * excess[worst] + MARGIN) / squares;
                Arrays.setAll(values, i -> ranges[i].clamp(values[i] - back * slopes[i]));
            }
            return Optional.empty();
        }

        private double[] excess(double[] values) {
            Pose tool = chain.forward(values);
            Vec3 at = tool.position();
            return new double[] {
                box.x().min() - at.x(),
                at.x() - box.x().max(),
                box.y().min() - at.y(),
                at.y() - box.y().max(),
                box.z().min() - at.z(),
                at.z() - box.z().max(),
                leadExcess(tool)
            };
        }
    }
}

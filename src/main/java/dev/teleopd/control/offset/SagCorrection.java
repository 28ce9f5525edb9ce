package dev.teleopd.control.offset;

import java.util.function.UnaryOperator;

/**
 * Finds a standing offset that had to be guessed: where the tool sinks off its path, the goal is raised until it is back.
 * It is brief and bounded, so that it cannot wind up against an obstacle.
 */
final class SagCorrection {
    /** A tool that has not left its path by then will not. */
    private static final double WAIT_SECONDS = 0.4;

    private static final double MAX_SECONDS = 2;
    private static final double NOISE_METRES = 0.001;
    /** Per second. Low enough for an arm that answers a quarter of a second late. */
    private static final double GAIN = 3;

    private static final double MAX_RADIANS_PER_METRE = 7;

    private final UnaryOperator<Displacement> bound;
    private Displacement deepest = Displacement.ZERO;
    private Displacement integral = Displacement.ZERO;
    private Displacement total = Displacement.ZERO;
    private boolean acting;
    private double elapsed;

    /** {@code bound} gives the nearest total correction that is allowed. */
    SagCorrection(UnaryOperator<Displacement> bound) {
        this.bound = bound;
    }

    boolean isOver() {
        return elapsed > (acting ? MAX_SECONDS : WAIT_SECONDS);
    }

    /** How to shift the goal in this step, given the way from the tool to its path. */
    Displacement step(Displacement toPath, double maxMetres, double seconds) {
        // A turn that comes without sag may be one that the arm cannot make, and would wind up.
        Displacement miss = new Displacement(
                toPath.shift(),
                toPath.turn().atMost(MAX_RADIANS_PER_METRE * toPath.shift().norm()));
        elapsed += seconds;
        acting |= Math.abs(miss.shift().z()) > NOISE_METRES && bound.apply(miss).length() > 0;
        if (!acting) {
            return Displacement.ZERO;
        }
        // The deepest fall is a least value of what is missing. It only grows, so acting on it at once cannot
        // oscillate.
        boolean falling = miss.rise() > deepest.rise();
        deepest = falling ? miss : deepest;
        Displacement wanted = bound.apply(deepest.plus(integral).plus(miss.times(falling ? 0 : GAIN * seconds)));
        integral = wanted.minus(deepest);
        Displacement step = wanted.minus(total).atMost(maxMetres);
        total = total.plus(step);
        return step;
    }
}

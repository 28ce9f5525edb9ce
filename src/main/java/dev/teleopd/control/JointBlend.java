package dev.teleopd.control;

import dev.teleopd.control.profile.Limits;
import dev.teleopd.geometry.Range;
import java.util.Arrays;

/**
 * The gap between an arm's joint targets and the joint values that it is to follow. It closes as a {@link TrajectoryBlend}
 * does, and then to nothing, so that no lag is left.
 */
final class JointBlend {
    /** In radians, about an encoder's step. */
    private static final double CLOSED = 1e-3;

    private final JointLimiter limiter;
    private final double speedShare;
    private final double maxRadiansPerSecond;
    private double[] gap = new double[0];
    private double[] last = new double[0];
    /** Of the joint with the widest gap. */
    private double speed;

    JointBlend(JointLimiter limiter, Limits limits) {
        this.limiter = limiter;
        this.speedShare = Math.min(1, limits.homingSpeed() / limits.speed());
        this.maxRadiansPerSecond = speedShare * limits.turnSpeed();
    }

    /** The gap keeps its speed, so that blends may follow each other closely. */
    void open(double[] targets, double[] path) {
        gap = new double[path.length];
        Arrays.setAll(gap, i -> targets[i] - path[i]);
        last = path;
    }

    /** A leader that is moved toward the arm narrows the gap, and does not push the arm ahead of it. */
    void meet(double[] path) {
        Arrays.setAll(gap, i -> new Range(0, 0).including(gap[i]).clamp(gap[i] - (path[i] - last[i])));
    }

    /** Where the targets should be after this step. */
    double[] close(double[] path, double seconds) {
        last = path;
        double size = size();
        if (size == 0) {
            speed = 0;
            return path;
        }
        double fastest = speedShare * size / limiter.secondsFor(beside(path), path);
        double wanted = Math.min(size * TrajectoryBlend.STIFFNESS / 2, Math.min(fastest, maxRadiansPerSecond));
        speed = Math.min(fastest, speed - (wanted - speed) * Math.expm1(-2 * TrajectoryBlend.STIFFNESS * seconds));
        double left = size - speed * seconds;
        Arrays.setAll(gap, i -> left < CLOSED ? 0 : gap[i] * left / size);
        return beside(path);
    }

    void rest() {
        speed = 0;
    }

    /** Of the joint with the widest gap. */
    double size() {
        return Arrays.stream(gap).map(Math::abs).max().orElse(0);
    }

    private double[] beside(double[] path) {
        double[] values = path.clone();
        Arrays.setAll(values, i -> path[i] + gap[i]);
        return values;
    }
}

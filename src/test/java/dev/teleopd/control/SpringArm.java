package dev.teleopd.control;

import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import java.util.function.UnaryOperator;

/** An arm whose servos are damped springs, with a weight at its tool. The figures are those of an SO-101. */
final class SpringArm {
    private static final double STEP = 0.002;
    private static final double INERTIA = 0.04;
    private static final double OWN_KILOGRAMS = 0.17;
    private static final double WALL_NEWTONS_PER_METRE = 20_000;

    final Chain chain;
    double[] joints;
    double[] targets;
    /** In N m/rad. */
    double stiffness;

    double kilograms;
    double gravity = 9.81;
    /** In N m. */
    double friction;

    boolean frozen;
    /** From a place of the tool to the nearest one that is free. */
    UnaryOperator<Vec3> obstacle = point -> point;

    private double[] speeds;

    SpringArm(Chain chain, double stiffness, double[] held) {
        this.chain = chain;
        this.stiffness = stiffness;
        place(held);
    }

    /** Puts it there at once, as a hand does while the motors are off. */
    void place(double[] held) {
        targets = held.clone();
        joints = held.clone();
        speeds = new double[held.length];
    }

    Pose tool() {
        return chain.forward(joints);
    }

    double newtonsOnObstacle() {
        Vec3 tool = tool().position();
        return WALL_NEWTONS_PER_METRE * obstacle.apply(tool).distanceTo(tool);
    }

    void run(double seconds) {
        for (long left = Math.round(seconds / STEP); left > 0 && !frozen; left--) {
            Vec3 tool = tool().position();
            Vec3 force = Vec3.Z
                    .times(-gravity * (OWN_KILOGRAMS + kilograms))
                    .plus(obstacle.apply(tool).minus(tool).times(WALL_NEWTONS_PER_METRE));
            for (int i = 0; i < joints.length; i++) {
                double[] probed = joints.clone();
                probed[i] += 1e-6;
                double torque = force.dot(chain.forward(probed).position().minus(tool)) / 1e-6
                        + stiffness * (targets[i] - joints[i])
                        - 1.7 * Math.sqrt(stiffness * INERTIA) * speeds[i];
                double speed = speeds[i] + torque / INERTIA * STEP;
                speeds[i] = Math.copySign(Math.max(0, Math.abs(speed) - friction / INERTIA * STEP), speed);
            }
            for (int i = 0; i < joints.length; i++) {
                joints[i] += speeds[i] * STEP;
            }
        }
    }
}

package dev.teleopd.hardware.driver.mujoco;

import dev.teleopd.geometry.Inertial;
import dev.teleopd.geometry.Joint;

/**
 * A joint's position servo: a critically damped spring with a limit to its force. A URDF gives only that limit, so the
 * rest is scaled from the SO-101's servo, which has 12 N m/rad, 2.9 N m and a rotor of 0.029 kg m². For a sliding joint
 * read newtons, metres and kilograms.
 */
record ServoModel(double stiffness, double maxEffort, double rotorInertia) {
    private static final double GRAVITY = 9.81;
    private static final double INERTIA_PER_EFFORT = 0.01;
    /** Where the URDF gives no effort, the servo can carry this many times its own load. */
    private static final double EFFORT_SAFETY_FACTOR = 3;

    /**
     * What differs between turning and sliding joints.
     *
     * @param errorAtFullEffort how far off its target the servo pushes with all that it has
     * @param maxSag the servo is made stiffer if the outstretched arm's weight would bend it further
     * @param minEffort for a joint that carries next to nothing, such as a finger's
     */
    private record Scale(double errorAtFullEffort, double maxSag, double minEffort) {}

    private static final Scale TURNING = new Scale(2.9 / 12, 0.08, 2);
    private static final Scale SLIDING = new Scale(0.01, 0.003, 40);

    static ServoModel of(Joint joint, PhysicsModel physics, double stiffnessFactor) {
        boolean slides = joint.kind() == Joint.Kind.PRISMATIC;
        Scale scale = slides ? SLIDING : TURNING;
        double load = GRAVITY * carried(physics, joint.child(), 0, slides);
        double effort = joint.effort() > 0 ? joint.effort() : Math.max(scale.minEffort(), EFFORT_SAFETY_FACTOR * load);
        // URDFs often say 1000 for an effort that nobody has measured, which must not make a light joint sluggish.
        double rated = Math.min(effort, 10 * Math.max(scale.minEffort(), load));
        return new ServoModel(
                stiffnessFactor * Math.max(rated / scale.errorAtFullEffort(), load / scale.maxSag()),
                effort,
                INERTIA_PER_EFFORT * rated);
    }

    /** The mass of a link and of all beyond it, or its moment with the arm stretched out. */
    private static double carried(PhysicsModel physics, String link, double lever, boolean massOnly) {
        double sum = 0;
        for (Inertial part : physics.masses(link)) {
            sum += part.mass() * (massOnly ? 1 : lever + part.pose().position().norm());
        }
        for (Joint next : physics.jointsFrom(link)) {
            sum += carried(
                    physics, next.child(), lever + next.origin().position().norm(), massOnly);
        }
        return sum;
    }
}

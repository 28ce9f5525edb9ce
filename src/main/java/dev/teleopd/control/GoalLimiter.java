package dev.teleopd.control;

import dev.teleopd.control.profile.Limits;
import dev.teleopd.geometry.Box;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;

/** The limits that every goal passes, whatever its source: workspace, lead over the measured pose, and speed. */
record GoalLimiter(Box workspace, Limits limits) {
    /** The nearest pose to the wanted one that the goal may travel to. */
    Pose allowed(Pose wanted, Pose goal, Pose measured) {
        // An arm that is found outside its workspace is not pulled in with a jump; it just cannot go further out.
        Vec3 inside = workspace.including(goal.position()).clamp(wanted.position());
        return withinLead(new Pose(inside, wanted.rotation()), measured);
    }

    /**
     * One step of the goal. If the arm was pushed away, the lead outranks the speed: the goal is drawn after the arm at
     * once, which asks for less motion, never more.
     */
    Pose step(Pose goal, Pose allowed, Pose measured, double speedFraction, double seconds) {
        double time = speedFraction * seconds;
        return withinLead(goal.toward(allowed, limits.speed() * time, limits.turnSpeed() * time), measured);
    }

    private Pose withinLead(Pose pose, Pose measured) {
        return measured.toward(pose, limits.lead(), limits.turnLead());
    }
}

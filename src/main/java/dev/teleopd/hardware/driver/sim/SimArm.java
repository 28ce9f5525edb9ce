package dev.teleopd.hardware.driver.sim;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One simulated arm: its joints run to the goal's inverse kinematics, within their ranges and speeds. */
final class SimArm {
    private static final double REACHED_METRES = 0.005;
    private static final double REACHED_RADIANS = 0.05;
    /** The fingers rest on the table at this height of their middle, which is also that of a block's. */
    private static final double FINGER_CLEARANCE = Blocks.SIDE / 2;

    private final ArmProfile profile;
    private final SimServos servos;
    private double[] joints;
    private double[] wanted;
    private @Nullable Pose unsolvedGoal;

    SimArm(ArmProfile profile, double lift, Set<Flaw> flaws) {
        this.profile = profile;
        this.wanted = profile.homeJoints(Posture.READY, lift);
        this.servos = new SimServos(profile.chain(), wanted, flaws);
        this.joints = servos.restingAt(wanted, false);
    }

    Pose tool() {
        return profile.chain().forward(joints);
    }

    void setGoal(Pose baseFromTool) {
        unsolvedGoal = baseFromTool;
    }

    /** The table still stops the tool. */
    void setJoints(Map<String, Double> positions) {
        wanted = profile.chain().valuesIn(positions).orElseThrow();
    }

    /** Returns false for a new goal that is out of reach; the arm then goes as near as it can. */
    boolean step(double seconds, Pose worldFromBase, boolean loaded) {
        boolean reachable = true;
        if (unsolvedGoal != null) {
            Pose goal = aboveGround(unsolvedGoal, worldFromBase);
            unsolvedGoal = null;
            wanted = profile.chain().inverse(goal, joints);
            reachable = profile.chain().reaches(wanted, goal, REACHED_METRES, REACHED_RADIANS);
        }
        double[] next = servos.step(joints, wanted, loaded, seconds);
        Pose tool = profile.chain().forward(next);
        Pose resting = aboveGround(tool, worldFromBase);
        joints = resting.distanceTo(tool) > 1e-3 ? profile.chain().inverse(resting, next) : next;
        return reachable;
    }

    void addJoints(Map<String, Double> values) {
        values.putAll(profile.chain().named(joints));
    }

    private Pose aboveGround(Pose goal, Pose worldFromBase) {
        Vec3 toolFromGrasp = profile.gripper().toolFromGrasp();
        Vec3 grasp = worldFromBase.times(goal).apply(toolFromGrasp);
        // By the present height: a goal far below the table top still presses on it from above.
        double presentHeight = worldFromBase.times(tool()).apply(toolFromGrasp).z();
        double lowest = Room.groundBelow(new Vec3(grasp.x(), grasp.y(), presentHeight)) + FINGER_CLEARANCE;
        return Pose.at(0, 0, Math.max(0, lowest - grasp.z())).times(goal);
    }
}

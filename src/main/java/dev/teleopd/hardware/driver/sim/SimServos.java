package dev.teleopd.hardware.driver.sim;

import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Range;
import java.util.Arrays;
import java.util.Set;

/** How an arm's joints answer their targets: exactly, or with the flaws of hobby servos. */
final class SimServos {
    /** At the home pose, with an empty gripper. An SO-101 sags about as much. */
    private static final double SAG_METRES = 0.02;

    private static final double LOAD_FACTOR = 1.5;
    private static final double LAG_SECONDS = 0.1;
    private static final double STICK_RADIANS = 0.005;
    private static final double STICK_METRES = 0.001;
    private static final double DIFFERENCE_STEP = 1e-5;

    private final Chain chain;
    private final Set<Flaw> flaws;
    /** How far a joint yields for each metre that it could lower the tool by. */
    private final double compliance;

    SimServos(Chain chain, double[] home, Set<Flaw> flaws) {
        this.chain = chain;
        this.flaws = flaws;
        double leverage = Arrays.stream(levers(home)).map(arm -> arm * arm).sum();
        this.compliance = SAG_METRES / Math.max(leverage, 0.01);
    }

    /** Where the joints would come to rest without friction. */
    double[] restingAt(double[] targets, boolean loaded) {
        double[] rest = targets.clone();
        if (flaws.contains(Flaw.SAG)) {
            double[] levers = levers(targets);
            for (int i = 0; i < rest.length; i++) {
                rest[i] = joint(i).range().clamp(rest[i] - compliance * (loaded ? LOAD_FACTOR : 1) * levers[i]);
            }
        }
        return rest;
    }

    /** The joints after one step. */
    double[] step(double[] joints, double[] targets, boolean loaded, double seconds) {
        double[] next = restingAt(targets, loaded);
        for (int i = 0; i < next.length; i++) {
            if (flaws.contains(Flaw.STICK)) {
                double band = joint(i).kind() == Joint.Kind.PRISMATIC ? STICK_METRES : STICK_RADIANS;
                next[i] = new Range(next[i] - band, next[i] + band).clamp(joints[i]);
            }
            if (flaws.contains(Flaw.LAG)) {
                next[i] += (joints[i] - next[i]) * Math.exp(-seconds / LAG_SECONDS);
            }
        }
        return chain.toward(joints, next, seconds);
    }

    /** How fast each joint raises the tool, which is also the torque that a weight there puts on it. */
    private double[] levers(double[] joints) {
        double height = chain.forward(joints).position().z();
        double[] levers = new double[joints.length];
        for (int i = 0; i < joints.length; i++) {
            double[] probed = joints.clone();
            probed[i] += DIFFERENCE_STEP;
            levers[i] = (chain.forward(probed).position().z() - height) / DIFFERENCE_STEP;
        }
        return levers;
    }

    private Joint joint(int index) {
        return chain.movingJoints().get(index);
    }
}

package dev.teleopd.control;

import dev.teleopd.geometry.Pose;

/** Where homing takes one arm. */
final class HomePose {
    /** This near counts as there. */
    static final double METRES = 0.02;

    static final double RADIANS = 0.03;

    private final Pose tool;
    private final double[] joints;

    HomePose(Pose tool, double[] joints) {
        this.tool = tool;
        this.joints = joints;
    }

    Pose tool() {
        return tool;
    }

    double[] joints() {
        return joints;
    }
}

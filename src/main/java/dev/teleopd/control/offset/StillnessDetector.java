package dev.teleopd.control.offset;

import dev.teleopd.geometry.Pose;

/** Whether a pose has stayed in one place for a while: exactly and briefly, or, if it is noisy, roughly and for longer. */
final class StillnessDetector {
    private final Window exact = new Window(0.001, 0.15);
    private final Window rough = new Window(0.004, 0.6);

    void add(Pose pose, double now) {
        exact.add(pose, now);
        rough.add(pose, now);
    }

    boolean isStill() {
        return exact.still || rough.still;
    }

    /** By the same measure: a tool that has only begun to follow a goal is still roughly where it was. */
    boolean isStillWith(StillnessDetector goal) {
        return (exact.still && goal.isStill()) || (rough.still && goal.rough.still);
    }

    private static final class Window {
        private final double metres;
        private final double seconds;
        private Pose place = Pose.IDENTITY;
        private double since = Double.POSITIVE_INFINITY;
        private boolean still;

        Window(double metres, double seconds) {
            this.metres = metres;
            this.seconds = seconds;
        }

        void add(Pose pose, double now) {
            if (now < since || Displacement.between(place, pose).length() > metres) {
                place = pose;
                since = now;
            }
            still = now - since >= seconds;
        }
    }
}

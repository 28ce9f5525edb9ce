package dev.teleopd.control;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Range;

/** The height that both arms share. */
final class Lift {
    private static final double HEIGHT_NOTICE_SECONDS = 0.1;
    private static final double LIMIT_NOTICE_SECONDS = 1;

    private final RobotProfile.LiftProfile profile;
    private final ControlOutputs outputs;
    private double height;
    private boolean heightReported = true;
    private double heightReportedAt = Double.NEGATIVE_INFINITY;
    private double limitReportedAt = Double.NEGATIVE_INFINITY;

    Lift(RobotProfile.LiftProfile profile, ControlOutputs outputs) {
        this.profile = profile;
        this.outputs = outputs;
        this.height = profile.start();
    }

    double height() {
        return height;
    }

    void reset() {
        height = profile.start();
    }

    /** A notice that was held back would be stale in the next mode. */
    void engaged() {
        heightReported = true;
    }

    /** Moves at a fraction of full speed, and returns the rise in metres. */
    double move(double speed, double seconds, double now) {
        double before = height;
        double wanted = height + Range.SIGNED_UNIT.clamp(speed) * profile.speed() * seconds;
        height = profile.range().clamp(wanted);
        heightReported &= height == before;
        if (!heightReported && now - heightReportedAt >= HEIGHT_NOTICE_SECONDS) {
            outputs.report(new Notice.LiftMoved(height));
            heightReported = true;
            heightReportedAt = now;
        }
        if (height != wanted && now - limitReportedAt >= LIMIT_NOTICE_SECONDS) {
            outputs.report(Notice.Simple.LIFT_AT_LIMIT);
            limitReportedAt = now;
        }
        return height - before;
    }
}

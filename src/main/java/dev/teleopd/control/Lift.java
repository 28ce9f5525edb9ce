package dev.teleopd.control;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Range;
import java.util.Locale;

/** The height that both arms share. */
final class Lift {
    private static final double HEIGHT_TEXT_PERIOD = 0.1;
    private static final double LIMIT_TEXT_PERIOD = 1;

    private final RobotProfile.LiftProfile profile;
    private final ControlOutputs outputs;
    private double height;
    private boolean heightTold = true;
    private double heightToldAt = Double.NEGATIVE_INFINITY;
    private double limitToldAt = Double.NEGATIVE_INFINITY;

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

    /** A text that was held back would be stale in the next mode. */
    void engaged() {
        heightTold = true;
    }

    /** Moves at a fraction of full speed, and returns the rise in metres. */
    double move(double speed, double seconds, double now) {
        double before = height;
        double wanted = height + Range.SIGNED_UNIT.clamp(speed) * profile.speed() * seconds;
        height = profile.range().clamp(wanted);
        heightTold &= height == before;
        if (!heightTold && now - heightToldAt >= HEIGHT_TEXT_PERIOD) {
            outputs.say(String.format(Locale.ROOT, "Lift Distance: %.3f", height));
            heightTold = true;
            heightToldAt = now;
        }
        if (height != wanted && now - limitToldAt >= LIMIT_TEXT_PERIOD) {
            outputs.say("Lift Over Limit");
            limitToldAt = now;
        }
        return height - before;
    }
}

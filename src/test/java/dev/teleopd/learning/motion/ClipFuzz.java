package dev.teleopd.learning.motion;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.control.Pose2d;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Trajectory;
import dev.teleopd.geometry.Pose;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.FuzzSeeds;
import dev.teleopd.testing.Statuses;
import java.util.List;

/** A clip's file. */
public final class ClipFuzz {
    private static final FeatureLayout LAYOUT = new FeatureLayout(Astra.PROFILE, List.of());

    private ClipFuzz() {}

    public static List<byte[]> seeds() {
        Setpoint step = Statuses.sent(Pose.at(0.3, 0.3, 1), Pose2d.ORIGIN);
        return FuzzSeeds.of(ClipFile.write(new Trajectory(0.1, List.of(step, step)), LAYOUT));
    }

    public static void fuzzerTestOneInput(byte[] data) {
        try {
            ClipFile.read(new String(data, UTF_8), Astra.PROFILE);
        } catch (BadMessageException refused) {
            // The motion is left out.
        }
    }
}

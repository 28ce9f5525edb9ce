package dev.teleopd.app.setup;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.CalibrationFiles;
import dev.teleopd.robot.Side;
import java.nio.file.Path;
import java.util.Locale;

/**
 * An arm that the robot needs: a follower or a leader, on one side.
 *
 * @param profile what the 3D view shows for it
 */
record Role(BusProfile bus, RobotProfile profile, boolean leader, boolean ofPair, String label) {
    String portKey() {
        return (ofPair && bus.side() == Side.RIGHT ? "right_" : "") + key("port");
    }

    /** The key of a setting that followers and leaders each have. */
    String key(String followersKey) {
        return (leader ? "leader_" : "") + followersKey;
    }

    String idKey() {
        return key("calibration_id");
    }

    Path file(Path root, String id) {
        return leader
                ? CalibrationFiles.leader(root, bus, id, ofPair)
                : CalibrationFiles.follower(root, bus, id, ofPair);
    }

    /** A motor's name as people say it. */
    static String title(BusProfile.Servo servo) {
        String words = servo.name().replaceFirst("^(arm|base)_(?=.)", "").replace('_', ' ');
        return words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }
}

package dev.teleopd.robot;

import java.util.Set;

/**
 * A driver in a jar of the plug-in directory. Name the class in the jar's {@code
 * META-INF/services/dev.teleopd.robot.RobotPlugin}, and give it a public constructor without parameters.
 */
public interface RobotPlugin {
    /** What {@code --robot} calls it: letters, digits, {@code _} and {@code -}. Letter case does not matter. */
    String name();

    /** The keys that {@code robot.plugin_settings} may hold. Any other is refused as a mistake. */
    default Set<String> settingKeys() {
        return Set.of();
    }

    /**
     * Reads the settings and makes the driver. Neither this nor {@link Robot#start} may move the robot: {@code teleopd
     * doctor} calls both.
     */
    Robot create(PluginSettings settings);
}

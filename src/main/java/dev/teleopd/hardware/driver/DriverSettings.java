package dev.teleopd.hardware.driver;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.ConfigValue;

/** What a driver may read. Each value knows where it was given, so its errors name the file and the line. */
public interface DriverSettings {
    /** What {@code --robot} or {@code robot.driver} says. */
    ConfigValue driver();

    /** A key of the section {@code robot}. The variable {@code TELEOPD_KEY} overrides the file. */
    ConfigValue get(String key);

    RobotProfile profile();

    /** The profile as it is written, for the driver's own sections. */
    ConfigValue profileFile();

    /** The error for a {@link #driver} that cannot be understood. It lists all drivers. */
    ConfigException malformed();
}

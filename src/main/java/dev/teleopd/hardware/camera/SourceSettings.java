package dev.teleopd.hardware.camera;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.support.ConfigValue;
import java.util.function.Function;

/**
 * What a camera source may read.
 *
 * @param source what {@code --camera} or the camera's entry says
 * @param keys gives a key of the camera's entry, or else of {@code camera_defaults}
 */
public record SourceSettings(
        String camera,
        ConfigValue source,
        Function<String, ConfigValue> keys,
        DriverSpec driver,
        RobotProfile profile) {}

package dev.teleopd.app.daemon;

import dev.teleopd.app.config.Settings;
import dev.teleopd.hardware.camera.Cameras;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;

/**
 * The robot's driver and the cameras that the settings name. Nothing runs until each is started, and starting moves
 * nothing. A plug-in that cannot be loaded throws {@link ConfigException} or {@link Failure}.
 */
public record Hardware(Robot robot, Cameras cameras) {
    public static Hardware of(Settings settings, Clock clock) {
        Robot robot = settings.driver().create(settings.profile(), clock);
        return new Hardware(robot, new Cameras(settings.cameras(), robot, clock));
    }
}

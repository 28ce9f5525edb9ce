package dev.teleopd.hardware.driver.plugin;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;

/** A robot that is made already, such as an embedding program's own. */
public record ProvidedDriver(Robot robot) implements DriverSpec {
    @Override
    public Robot create(RobotProfile profile, Clock clock) {
        return new GuardedRobot(robot);
    }
}

package dev.teleopd.hardware.driver.ros;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.DriverSettings;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.hardware.driver.DriverType;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.DoctorReport;
import dev.teleopd.support.LoopPacer;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A ROS 2 robot behind rosbridge. */
public record RosDriver(RosbridgeAddress address, RosProfile profile) implements DriverSpec {
    public static final DriverType TYPE = new DriverType("ws://HOST:PORT", RosDriver::read, Map.of(), List.of("ros"));
    private static final double CHECK_TIMEOUT_SECONDS = 4;

    private static RosDriver read(DriverSettings settings) {
        return new RosDriver(
                RosbridgeAddress.parse(settings.driver().asText()).orElseThrow(settings::malformed),
                RosProfileReader.read(settings.profileFile(), settings.profile()));
    }

    @Override
    public Robot create(RobotProfile robot, Clock clock) {
        return new RosRobot(address, profile, robot, clock);
    }

    @Override
    public void checkRunning(Clock clock, DoctorReport report) {
        try (TrajectoryControllers controllers = new TrajectoryControllers(address, profile, clock)) {
            LoopPacer.waitUntil(clock, CHECK_TIMEOUT_SECONDS, controllers::isSettled);
            controllers.report(report);
        }
    }

    @Override
    public Optional<String> autoSource(String camera) {
        return Optional.ofNullable(profile.cameras().get(camera)).map(topic -> "ros:" + topic);
    }
}

package dev.teleopd.hardware.driver;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.DoctorReport;
import java.util.Map;
import java.util.Optional;

/** A driver with its settings read and checked. It has opened nothing yet. */
@FunctionalInterface
public interface DriverSpec {
    /** Nothing runs until the robot is started. */
    Robot create(RobotProfile profile, Clock clock);

    /** For {@code doctor}, before the robot is made. False if something is missing without which it cannot start. */
    default boolean checkInstallation(DoctorReport report) {
        return true;
    }

    /** For {@code doctor}, while the robot runs. It must send no command. */
    default void checkRunning(Clock clock, DoctorReport report) {}

    /** Whether the robot is a {@code SimulatedRobot}, whose world teleopd can draw for the cameras. */
    default boolean hasScene() {
        return false;
    }

    /** Whether actions are joint targets, not tool poses, unless the settings say otherwise. */
    default boolean prefersJointActions() {
        return false;
    }

    /** False for a robot that comes without cameras, and so has none unless the settings list them. */
    default boolean comesWithCameras() {
        return true;
    }

    /** The source that {@code auto} stands for, if not the device {@code /dev/video_NAME}. */
    default Optional<String> autoSource(String camera) {
        return hasScene() ? Optional.of("sim") : Optional.empty();
    }

    /** Each camera's link, for a profile that mounts none. */
    default Map<String, String> defaultCameraLinks() {
        return Map.of();
    }
}

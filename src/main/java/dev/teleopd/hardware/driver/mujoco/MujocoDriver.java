package dev.teleopd.hardware.driver.mujoco;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.hardware.driver.DriverType;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.DoctorReport;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The simulation with physics.
 *
 * @param library the user's own libmujoco, or a directory that holds it
 * @param stiffness multiplies the stiffness of every servo
 */
public record MujocoDriver(Optional<Path> library, double stiffness) implements DriverSpec {
    public static final DriverType TYPE = new DriverType(
            "mujoco",
            settings -> new MujocoDriver(
                    settings.get("mujoco_library").optional().map(ConfigValue::asPath),
                    settings.get("mujoco_stiffness").asNumber(0.1, 10)),
            Map.of("mujoco_library", "", "mujoco_stiffness", ""),
            List.of());

    /** Throws {@link ConfigException} if MuJoCo is missing, or cannot simulate this robot. */
    @Override
    public MujocoRobot create(RobotProfile profile, Clock clock) {
        MujocoLibrary loaded = MujocoLibrary.load(library);
        return new MujocoRobot(profile, stiffness, xml -> new Engine(loaded, xml), clock);
    }

    @Override
    public boolean checkInstallation(DoctorReport report) {
        return report.attempt(
                "MuJoCo", () -> report.ok("MuJoCo", MujocoLibrary.load(library).describe()));
    }

    @Override
    public boolean hasScene() {
        return true;
    }

    /** A robot without cameras gets one that watches it, or nobody could see the cube. */
    @Override
    public Map<String, String> defaultCameraLinks() {
        return Map.of("overview", MujocoRobot.OVERVIEW_LINK);
    }
}

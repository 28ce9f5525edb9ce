package dev.teleopd.hardware.driver.mujoco;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.robot.Side;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What happens before MuJoCo runs. {@link PhysicsInterop} has the rest. */
class MujocoSetUpTest {
    @TempDir
    Path directory;

    @Test
    void theSettingsComeFromTheFileOrFromVariables() throws IOException {
        String file = Files.writeString(
                        directory.resolve("s.yaml"),
                        "robot: {driver: MuJoCo, mujoco_library: lib, mujoco_stiffness: 2}")
                .toString();
        Optional<Path> library = Optional.of(directory.resolve("lib"));
        assertThat(read(Map.of("TELEOPD_CONFIG", file)).driver()).isEqualTo(new MujocoDriver(library, 2));
        assertThat(read(Map.of("TELEOPD_CONFIG", file, "TELEOPD_MUJOCO_STIFFNESS", "0.5"))
                        .driver())
                .isEqualTo(new MujocoDriver(library, 0.5));
        assertThatThrownBy(() -> read(Map.of("TELEOPD_CONFIG", file, "TELEOPD_MUJOCO_STIFFNESS", "0")))
                .hasMessageContaining("TELEOPD_MUJOCO_STIFFNESS must be a number from 0.1 to 10");
    }

    @Test
    void theCamerasAreThoseOfTheProfileOrElseOneThatWatchesTheRobot() throws IOException {
        assertThat(read(Map.of("TELEOPD_ROBOT", "mujoco", "TELEOPD_PROFILE", "so101"))
                        .cameras())
                .extracting(CameraSettings::name)
                .containsExactly("front", "wrist");
        String blind = so101With(directory, "(?m)^cameras:\n(  .*\n)+", "").toString();
        assertThat(read(Map.of("TELEOPD_ROBOT", "mujoco", "TELEOPD_PROFILE", blind))
                        .cameras())
                .extracting(CameraSettings::name)
                .containsExactly("overview");
    }

    @ParameterizedTest
    @CsvSource({"libmujoco.so.4.2.0", "mujoco/libmujoco.4.2.0.dylib", "lib/libmujoco.so"})
    void theLibraryIsFoundInItsDirectoryInAPipTargetAndInACondaEnvironment(String place) throws IOException {
        Path library = directory.resolve(place);
        Files.createDirectories(library.getParent());
        Files.createFile(library);
        LibraryLocator locator = new LibraryLocator(directory, Optional.of("false"));
        assertThat(locator.find(Optional.empty())).isEqualTo(library);
        assertThat(locator.find(Optional.of(directory))).isEqualTo(library);
        assertThat(locator.find(Optional.of(library))).isEqualTo(library);
    }

    @Test
    void aLibraryThatIsMissingOrWillNotLoadIsExplained() throws IOException {
        assertThatThrownBy(() -> new LibraryLocator(directory, Optional.empty()).find(Optional.empty()))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("MuJoCo is not installed; run: python3 -m pip install", directory.toString());
        LibraryLocator failing = new LibraryLocator(directory, Optional.of("false"));
        assertThatThrownBy(() -> failing.find(Optional.empty()))
                .isInstanceOf(Failure.class)
                .hasMessageStartingWith("MuJoCo could not be fetched");
        assertThatThrownBy(() -> failing.find(Optional.of(directory.resolve("absent"))))
                .hasMessageContaining("absent, where there is no libmujoco");
        Path text = Files.writeString(directory.resolve("libmujoco.so"), "not a library");
        assertThatThrownBy(() -> MujocoLibrary.load(Optional.of(text)))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("cannot be loaded as MuJoCo");
    }

    @Test
    void fingersThatAreOnlyMeshesAreNoticed() throws IOException {
        assertThat(hasFingers("so101")).isTrue();
        assertThat(hasFingers("astra")).isTrue();
        assertThat(hasFingers(so101With(directory, "<(box|cylinder) [^>]*>", "<mesh filename=\"a.stl\"/>")
                        .toString()))
                .isFalse();
    }

    /** Writes the shipped profile and its URDF with each match replaced. */
    static Path so101With(Path directory, String pattern, String replacement) throws IOException {
        boolean changed = false;
        for (String name : new String[] {"so101.urdf", "so101.yaml"}) {
            String shipped = Files.readString(Path.of("config/robots", name));
            String edited = shipped.replaceAll(pattern, replacement);
            changed |= !edited.equals(shipped);
            Files.writeString(directory.resolve(name), edited);
        }
        assertThat(changed).as("whether %s matches", pattern).isTrue();
        return directory.resolve("so101.yaml");
    }

    private static boolean hasFingers(String nameOrPath) {
        RobotProfile profile = ProfileReader.read(nameOrPath);
        return new PhysicsModel(profile.tree()).hasFingerWithin(0.015, profile.arm(Side.LEFT));
    }

    private static Settings read(Map<String, String> environment) {
        return new SettingsReader(new Overrides(environment)).read();
    }
}

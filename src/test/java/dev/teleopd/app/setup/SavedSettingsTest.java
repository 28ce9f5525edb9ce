package dev.teleopd.app.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.FileSource;
import dev.teleopd.hardware.driver.feetech.emulator.Condition;
import dev.teleopd.hardware.driver.feetech.emulator.Kit;
import dev.teleopd.support.Glob;
import dev.teleopd.testing.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The wizard's settings under the user's own. */
class SavedSettingsTest {
    @TempDir
    Path directory;

    private WizardBench bench;

    @BeforeEach
    void setUpAnArmWithTwoCameras() throws IOException {
        bench = new WizardBench(directory);
        bench.plug(Kit.FOLLOWER, Condition.CALIBRATED);
        bench.connect("so101", false);
        for (String name : List.of("video \"0\" #: u.png", "video1.png", "video2.png")) {
            Files.copy(
                    Path.of("docs/images/tutorial-above.png"),
                    directory.resolve("dev").resolve(name));
        }
        bench.act("directions");
        Await.until("a picture", () -> bench.state().at("/cameras/0/problem").isNull());
        bench.act("camera", "number", 0, "name", "wrist", "rotation", 90);
        bench.act("camera", "number", 1, "name", "front", "rotation", 0);
        bench.act("camera", "number", 2, "name", "front", "rotation", 0);
        bench.act("cameras-done");
        bench.act("save");
    }

    @Test
    void plainServeRunsTheArmWithItsCamerasInTheProfilesOrder() {
        List<CameraSettings> cameras = bench.settings().read().cameras();
        assertThat(cameras)
                .map(camera -> camera.name() + " " + camera.shownWidth() + "x" + camera.shownHeight())
                .containsExactly("front 640x480", "wrist 480x640");
        assertThat(cameras.get(0).source()).isEqualTo(new FileSource.Spec(directory.resolve("dev/video2.png")));
        assertThat(cameras.get(1).source())
                .isEqualTo(new FileSource.Spec(directory.resolve("dev/video \"0\" #: u.png")));
        assertThat(with("robot", "SO101:/dev/ttyACM7").cameras()).isEqualTo(cameras);
    }

    @Test
    void theDemoAndOtherRobotsAreNotDisturbedEvenByADamagedFile() throws IOException {
        assertThat(with("robot", "so100").cameras()).map(CameraSettings::name).isNotEqualTo(List.of("front", "wrist"));
        assertThat(with("profile", "so101").driver().hasScene()).isTrue();
        Files.writeString(bench.settings().setup().file(), "robot: [");
        assertThat(with("demo", "true").profile().name()).isEqualTo("Astra");
        assertThat(with("robot", "sim").cameras()).hasSize(3);
        assertThatThrownBy(() -> bench.settings().read()).hasMessageContaining("setup.yaml:1");
        bench.connect("so101", false);
        bench.finish();
        assertThat(bench.settings().read().profile().name()).isEqualTo("SO-101");
    }

    @Test
    void valuesThatTheDriverRefusesAreNotSavedAgain() throws IOException {
        Files.writeString(
                bench.settings().setup().file(),
                "robot: {driver: so101, calibration_id: ../up, reversed_joints: [tail]}");
        Files.delete(bench.file("robots/so_follower/my_so101.json"));
        bench.connect("so101", false);
        bench.finish();
        assertThat(bench.settings().read().profile().name()).isEqualTo("SO-101");
    }

    @Test
    void theUsersFileWinsAndTheWizardSaysWhere() throws IOException {
        Path own = Files.writeString(
                directory.resolve("own.yaml"), "robot:\n  port: /dev/ttyUSB7\ncameras:\n  top: mock\n");
        bench.environment.put("TELEOPD_CONFIG", own.toString());
        assertThat(bench.settings().read().cameras()).map(CameraSettings::name).containsExactly("top");
        bench.environment.put("TELEOPD_ROBOT", "sim");
        bench.environment.put("TELEOPD_PORT", "9000");
        bench.connect("so101", false);
        bench.act("directions");
        bench.act("cameras-done");
        assertThat(bench.state().path("overridden"))
                .map(JsonNode::asText)
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("TELEOPD_ROBOT sets robot.driver to \"sim\""),
                        line -> assertThat(line).contains("own.yaml:2 sets robot.port"),
                        line -> assertThat(line).contains("own.yaml:3 lists the cameras"));
    }

    @Test
    void aProfileOfTheUsersOwnIsOfferedAndRemembered() throws IOException {
        Files.copy(Path.of("config/robots/so101.urdf"), directory.resolve("so101.urdf"));
        Path profile = Files.writeString(
                directory.resolve("mine.yaml"),
                Files.readString(Path.of("config/robots/so101.yaml")).replace("name: SO-101", "name: Mine"));
        bench.environment.put("TELEOPD_PROFILE", profile.toString());
        bench.connect("feetech", false);
        bench.finish();
        assertThat(bench.settings().read().driver().hasScene()).isFalse();
        bench.environment.remove("TELEOPD_PROFILE");
        assertThat(bench.settings().read().profile().name()).isEqualTo("Mine");
        bench.start();
        assertThat(bench.state().findValuesAsText("name")).contains("feetech");
        assertThat(Glob.matching(directory.resolve("state/setup-backups/*"))
                        .get(0)
                        .resolve("setup.yaml"))
                .content()
                .contains("driver: \"so101\"");
    }

    private Settings with(String flag, String value) {
        return new SettingsReader(new Overrides(bench.environment).flag(flag, value)).read();
    }
}

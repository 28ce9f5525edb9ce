package dev.teleopd.app.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.app.config.Settings;
import dev.teleopd.hardware.driver.feetech.emulator.Condition;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedServo;
import dev.teleopd.hardware.driver.feetech.emulator.Kit;
import dev.teleopd.hardware.driver.feetech.emulator.Register;
import dev.teleopd.server.http.RequestRefusedException;
import dev.teleopd.support.ConfigValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One arm, and what a user can do wrong with it. */
class CalibratingTest {
    private static final String FILE = "robots/so_follower/my_so101.json";

    @TempDir
    Path directory;

    private WizardBench bench;
    private EmulatedBus arm;

    @BeforeEach
    void connect() throws IOException {
        bench = new WizardBench(directory);
        arm = bench.plug(Kit.FOLLOWER, Condition.UNCALIBRATED);
        bench.connect("so101", false);
    }

    @Test
    void theServosGetLeRobotsRegistersAndOnlyOnSaving() {
        bench.measure(arm);
        bench.move(arm, "elbow_flex", 0.5);
        assertThat(bench.state().at("/live/pose/elbow_flex").asDouble()).isCloseTo(0.5, within(0.003));
        bench.poseInTheMiddle(arm);
        assertThat(arm.writes()).isEmpty();
        bench.finish();
        assertThat(arm.servos()).allMatch(servo -> Math.floorMod(servo.get(Register.POSITION), 4096) == 2047);
        bench.assertCalibrated(arm, bench.file(FILE));
        Settings settings = bench.settings().read();
        assertThat(settings.profile().name()).isEqualTo("SO-101");
        assertThat(settings.cameras()).isEmpty();
        assertThat(directory.resolve("state/setup-progress.json")).doesNotExist();
    }

    @Test
    void aJointThatWasNotSweptIsRefusedAndAShortSweepIsAskedAbout() {
        bench.poseInTheMiddle(arm);
        bench.act("middle");
        bench.sweep(arm, WizardBench.SWEPT.subList(1, 5));
        assertThatThrownBy(() -> bench.act("sweep")).hasMessageEndingWith("both ends yet: Shoulder pan (0° of 220°)");
        bench.move(arm, "shoulder_pan", -2);
        bench.move(arm, "shoulder_pan", 1);
        assertThat(bench.state().at("/live/bars/shoulder_pan/done").asBoolean()).isFalse();
        assertThat(bench.act("sweep")).contains("less than they should: Shoulder pan (167° of 220°)");
        assertThat(bench.step()).isEqualTo("sweep");
        bench.act("sweep", "confirmed", List.of("short"));
        assertThat(bench.step()).isEqualTo("directions");
    }

    @Test
    void aWrongMiddlePoseIsTakenAgainWithoutANewSweep() {
        bench.act("middle");
        bench.sweep(arm, WizardBench.SWEPT);
        bench.act("sweep");
        assertThat(bench.step()).isEqualTo("middle");
        assertThat(bench.state().path("note").asText()).contains("Shoulder lift by 100°", "Elbow flex by 97°");
        bench.poseInTheMiddle(arm);
        bench.act("middle");
        bench.finish();
        bench.assertCalibrated(arm, bench.file(FILE));
    }

    @Test
    void aSweepAcrossTheServosZeroIsMovedClearOfIt() {
        bench.poseInTheMiddle(arm);
        bench.move(arm, "shoulder_pan", 1.8);
        bench.act("middle");
        bench.sweep(arm, WizardBench.SWEPT);
        bench.act("sweep");
        bench.move(arm, "shoulder_pan", 1.8);
        assertThat(bench.act("middle")).contains("still off the middle: Shoulder pan by 103°");
        bench.act("middle", "confirmed", List.of("middle"));
        assertThat(bench.state().path("note").asText()).contains("from 4095 to 0", "Shoulder pan");
        bench.finish();
        bench.assertCalibrated(arm, bench.file(FILE));
    }

    @Test
    void aReversedJointIsMirroredRightAndSavedAndKnownNextTime() {
        arm.servo("wrist_flex").reverse();
        bench.measure(arm);
        bench.move(arm, "wrist_flex", 1);
        assertThat(bench.state().at("/live/pose/wrist_flex").asDouble()).isCloseTo(-1, within(0.003));
        bench.act("reverse", "joint", "wrist_flex", "reversed", true);
        assertThat(bench.state().at("/live/pose/wrist_flex").asDouble()).isCloseTo(1, within(0.003));
        bench.finish();
        assertThat(bench.saved().get("reversed_joints").asList())
                .map(ConfigValue::asText)
                .containsExactly("wrist_flex");
        bench.connect("so101", false);
        assertThat(bench.state().at("/live/pose/wrist_flex").asDouble()).isCloseTo(1, within(0.003));
    }

    @Test
    void aStiffArmIsReleasedOnlyOnceTheUserHoldsIt() {
        WizardBench.stiffen(arm);
        assertThatThrownBy(() -> bench.act("middle")).hasMessage("Release the arm first");
        assertThat(bench.act("release")).startsWith("Hold the arm");
        assertThat(arm.writes()).isEmpty();
        bench.act("release", "confirmed", List.of("hold"));
        assertThat(arm.servos()).noneMatch(EmulatedServo::hasTorque);

        bench.measure(arm);
        bench.act("directions");
        bench.act("cameras-done");
        WizardBench.stiffen(arm);
        assertThat(bench.act("save")).startsWith("Hold ");
        assertThat(arm.servos()).allMatch(EmulatedServo::hasTorque);
    }

    @Test
    void aSweepOutlastsAPulledCableAndARestart() {
        bench.poseInTheMiddle(arm);
        bench.act("middle");
        bench.sweep(arm, WizardBench.SWEPT.subList(0, 2));
        arm.servo("gripper").setAttached(false);
        bench.pass(1);
        assertThat(bench.state().path("problem").asText()).contains("gripper (id 6)", "Check the cable");
        arm.attachAll();
        bench.pass(1);
        assertThat(bench.state().path("problem").isNull()).isTrue();
        bench.start();
        bench.sweep(arm, WizardBench.SWEPT.subList(2, 5));
        bench.act("sweep");
        bench.finish();
        bench.assertCalibrated(arm, bench.file(FILE));
    }

    @Test
    void actionsOutOfTurnOrWithWrongArgumentsAreRefused() {
        for (String action : List.of("save", "sweep", "directions", "id-give", "reverse", "back", "dance")) {
            assertThatThrownBy(() -> bench.act(action)).isInstanceOf(RequestRefusedException.class);
        }
        bench.measure(arm);
        assertThatThrownBy(() -> bench.act("reverse", "joint", "tail", "reversed", true))
                .hasMessageContaining("no joint");
        bench.act("directions");
        bench.act("cameras-done");
        assertThatThrownBy(() -> bench.act("save", "calibration_id", "../up"))
                .hasMessageContaining("A name for LeRobot");
        assertThat(arm.writes()).isEmpty();
        bench.act("save", "calibration_id", "012");
        assertThat(bench.saved().get("calibration_id").asText()).isEqualTo("012");
        assertThat(bench.file("robots/so_follower/012.json")).exists();
    }

    @Test
    void aDamagedProgressFileIsReportedAndPassedOver() throws IOException {
        for (String text : List.of("{\"version\": 1, \"arms\": null}", "{\"version\": 2}", "{\"ver", "")) {
            Files.writeString(directory.resolve("state/setup-progress.json"), text);
            bench.start();
            assertThat(bench.step()).isEqualTo("robot");
            assertThat(bench.state().path("problem").asText()).contains("from the beginning", "setup-progress.json");
        }
    }
}

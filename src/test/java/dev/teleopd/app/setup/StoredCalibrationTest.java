package dev.teleopd.app.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.hardware.driver.feetech.emulator.Condition;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.hardware.driver.feetech.emulator.Kit;
import dev.teleopd.hardware.driver.feetech.emulator.Register;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import dev.teleopd.hardware.driver.feetech.model.CalibrationFiles;
import dev.teleopd.server.http.RequestRefusedException;
import dev.teleopd.support.Glob;
import dev.teleopd.testing.Saved;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Arms and files that LeRobot has calibrated, and what becomes of them. */
class StoredCalibrationTest {
    private static final String FILE = "robots/so_follower/blue.json";

    @TempDir
    Path directory;

    private WizardBench bench;
    private EmulatedBus arm;
    private Calibration before;

    @BeforeEach
    void plug() throws IOException {
        bench = new WizardBench(directory);
        arm = bench.plug(Kit.FOLLOWER, Condition.CALIBRATED);
        before = WizardBench.registers(arm);
    }

    @Test
    void withoutAFileItSkipsCalibrationAndGetsOne() {
        bench.connect("so101", false);
        assertThat(bench.step()).isEqualTo("directions");
        bench.finish();
        assertThat(arm.writes()).isEmpty();
        assertThat(CalibrationFiles.read(bench.file("robots/so_follower/my_so101.json")))
                .isEqualTo(before);
    }

    @Test
    void itsFileIsFoundByItsContentHoweverItWasSavedAndIsLeftAlone() throws IOException {
        write("robots/so_follower/another.json", shifted(before));
        byte[] bytes = Files.readAllBytes(Saved.NOTEPAD_UNICODE.write(bench.file(FILE), CalibrationFiles.text(before)));
        bench.connect("so101", false);
        bench.finish();
        assertThat(bench.saved().get("calibration_id").asText()).isEqualTo("blue");
        assertThat(bench.file(FILE)).hasBinaryContent(bytes);
    }

    @Test
    void whenFileAndServosDisagreeTheUserMayKeepTheServos() throws IOException {
        disagree();
        assertThat(bench.state().path("differences").findValuesAsText("title")).containsExactly("Elbow flex");
        bench.act("use-servos");
        bench.finish();
        assertThat(arm.writes()).isEmpty();
        assertThat(CalibrationFiles.read(bench.file(FILE))).isEqualTo(before);
        assertThat(CalibrationFiles.read(backup("arm-file.json"))).isEqualTo(shifted(before));
    }

    @Test
    void orTheFile() throws IOException {
        disagree();
        bench.act("use-file");
        bench.finish();
        arm.powerCycle();
        assertThat(WizardBench.registers(arm)).isEqualTo(shifted(before));
        assertThat(CalibrationFiles.read(backup("arm-servos.json"))).isEqualTo(before);
    }

    @Test
    void anotherArmsFileIsRefusedOnceAJointIsOutsideItsRange() throws IOException {
        write(FILE, WizardBench.registers(Kit.FOLLOWER.build(bench.clock, Condition.CALIBRATED, 99)));
        bench.environment.put("TELEOPD_CALIBRATION_ID", "blue");
        bench.connect("so101", false);
        bench.act("use-file");
        assertThatThrownBy(() -> bench.act("directions")).hasMessageContaining("does not fit the arm");
    }

    @Test
    void aLeaderInTheFollowersPlaceAndASpoiledRangeAreNoticed() throws IOException {
        arm.servo("shoulder_pan").set(Register.MIN_POSITION, 3);
        arm.servo("shoulder_pan").set(Register.MAX_POSITION, 4090);
        write("teleoperators/so_leader/red.json", WizardBench.registers(arm));
        bench.connect("so101", false);
        assertThat(bench.state().path("note").asText())
                .contains("red.json, so this may not be the arm", "Shoulder pan (359° in place of 220°)");
    }

    @Test
    void anArmThatWasCalibratedElsewhereMeanwhileIsReadAgain() {
        bench.connect("so101", false);
        bench.act("directions");
        bench.act("cameras-done");
        arm.servo("gripper").set(Register.MAX_POSITION, 2700);
        assertThatThrownBy(() -> bench.act("save")).hasMessageContaining("calibrated elsewhere");
        bench.act("directions");
        bench.act("save");
        assertThat(arm.writes()).isEmpty();
    }

    @Test
    void aFolderThatCannotBeWrittenLeavesTheServosAlone() throws IOException {
        Files.writeString(directory.resolve("lerobot"), "in the way");
        recalibrate();
        assertThatThrownBy(() -> bench.act("save")).hasMessageContainingAll("Cannot write", "calibration_dir");
        assertThat(arm.writes()).isEmpty();
    }

    @Test
    void aSaveThatIsCutAfterAnyPacketLeavesNoMixtureThatLooksCalibratedAndCanBeRepeated() throws IOException {
        recalibrate();
        BusProfile profile =
                ChosenRobot.load(bench.settings().setup(), "so101", false).largestBus();
        Path progress = directory.resolve("state/setup-progress.json");
        Path settings = bench.settings().setup().file();
        String measured = Files.readString(progress);
        int mixtures = 0;
        for (int packets = 0; ; packets++) {
            bench.packetsLeft = packets;
            try {
                bench.act("save");
                break;
            } catch (RequestRefusedException cut) {
                assertThat(cut).hasMessageContaining("USB connection was lost");
            }
            arm.powerCycle();
            Calibration left = WizardBench.registers(arm);
            boolean hadSettings = Files.exists(settings);
            bench.packetsLeft = Integer.MAX_VALUE;
            bench.start();
            bench.act("save");
            bench.assertCalibrated(arm, bench.file("robots/so_follower/my_so101.json"));
            if (left.uncalibrated(profile).isEmpty()) {
                assertThat(left)
                        .as("after %d packets", packets)
                        .isEqualTo(hadSettings ? WizardBench.registers(arm) : before);
            } else {
                mixtures++;
            }
            restore(before);
            Files.delete(settings);
            Files.writeString(progress, measured);
            bench.start();
        }
        assertThat(mixtures).isGreaterThan(20);
    }

    /** Up to the last step. */
    private void recalibrate() {
        bench.connect("so101", false);
        bench.act("recalibrate");
        bench.measure(arm);
        bench.act("directions");
        bench.act("cameras-done");
    }

    private void restore(Calibration calibration) {
        calibration.motors().forEach((name, motor) -> {
            arm.servo(name).set(Register.HOMING_OFFSET, motor.homingOffset());
            arm.servo(name).set(Register.MIN_POSITION, motor.min());
            arm.servo(name).set(Register.MAX_POSITION, motor.max());
        });
    }

    private void disagree() throws IOException {
        write(FILE, shifted(before));
        bench.environment.put("TELEOPD_CALIBRATION_ID", "blue");
        bench.connect("so101", false);
        assertThat(bench.step()).isEqualTo("choice");
    }

    private static Calibration shifted(Calibration calibration) {
        Map<String, Calibration.Motor> motors = new LinkedHashMap<>(calibration.motors());
        motors.compute(
                "elbow_flex",
                (name, old) -> new Calibration.Motor(old.id(), old.homingOffset() + 9, old.min(), old.max() - 5));
        return new Calibration(motors);
    }

    private void write(String name, Calibration calibration) throws IOException {
        Files.createDirectories(bench.file(name).getParent());
        Files.writeString(bench.file(name), CalibrationFiles.text(calibration));
    }

    private Path backup(String name) throws IOException {
        return Glob.matching(directory.resolve("state/setup-backups/*")).get(0).resolve(name);
    }
}

package dev.teleopd.hardware.driver.feetech;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.hardware.driver.feetech.emulator.Condition;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.hardware.driver.feetech.emulator.Register;
import dev.teleopd.support.ConfigException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Finding the arm, and telling whether it is the right one and calibrated. None of it writes to a servo. */
class HandshakeTest {
    @TempDir
    Path directory;

    private ServoBench bench;
    private EmulatedBus bus;

    @BeforeEach
    void plugIn() {
        bench = new ServoBench(directory);
        plug(EmulatedBus.follower(bench.clock, Condition.CALIBRATED));
    }

    @AfterEach
    void nothingWasWritten() {
        assertThat(bus.writes()).isEmpty();
    }

    @Test
    void theOnlyBoardIsFoundAndAmongSeveralNoneIsGuessed() throws IOException {
        bench.start("so101", "port_pattern: tty*");
        assertThat(problem()).startsWith("No servo board was found");

        Files.createFile(directory.resolve("tty0"));
        bench.run(1);
        assertThat(bench.status().robotProblem()).isEmpty();

        Files.createFile(directory.resolve("tty1"));
        bench.start("so101", "port_pattern: tty*");
        assertThat(needsSetup()).startsWith("2 servo boards are plugged in");
        bench.start("so101", "port_pattern: tty*", "leader_port: tty1");
        assertThat(bench.status().robotProblem()).isEmpty();
    }

    @Test
    void anotherBoardDoesNotTakeThePlaceOfOneThatWasPulled() throws IOException {
        Files.createFile(directory.resolve("tty0"));
        bench.start("so101", "port_pattern: tty*");
        bench.plugged.put("tty1", bench.unplug("tty0"));
        Files.move(directory.resolve("tty0"), directory.resolve("tty1"));
        bench.run(2);

        assertThat(problem()).startsWith("There is nothing at tty0");
    }

    @Test
    void servosWithoutIdsOrCalibrationNeedTheWizard() {
        plug(EmulatedBus.follower(bench.clock, Condition.NEW));
        bus.attachAll();
        bench.start("so101:tty0");
        assertThat(needsSetup()).startsWith("Only id 1 answers");

        plug(EmulatedBus.follower(bench.clock, Condition.UNCALIBRATED));
        bench.start("so101:tty0");
        assertThat(needsSetup())
                .startsWith("The arm has no calibration for shoulder_pan, shoulder_lift")
                .endsWith("teleopd setup");
    }

    @Test
    void aMissingOrAWrongServoIsNamed() {
        bus.servo(4).setAttached(false);
        bench.start("so101:tty0");
        assertThat(problem()).contains("wrist_flex (id 4) gives no answer");
        assertThat(bench.robot.state().needsSetup()).isEmpty();

        bus.servo(4).setAttached(true);
        bus.servo(4).set(Register.MODEL, 1284);
        bench.run(1);
        assertThat(problem()).contains("wrist_flex (id 4) is model 1284, not 777");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM"})
    void aFileThatAgreesIsAcceptedHoweverItWasSaved(String charset) throws IOException {
        save("robots/so_follower/mine.json", file().replace("\n", "\r\n").getBytes(charset));
        bench.start("so101:tty0", "calibration_id: mine");

        assertThat(bench.status().robotProblem()).isEmpty();
        assertThat(bench.messages).isEmpty();
    }

    @Test
    void aFileThatDisagreesRefusesTheArmIfItIsTheNamedOne() throws IOException {
        save("robots/so_follower/mine.json", file().getBytes(StandardCharsets.UTF_8));
        bus.servo(3).set(Register.HOMING_OFFSET, 12);
        bench.start("so101:tty0", "calibration_id: mine");
        assertThat(needsSetup()).contains("mine.json disagree about elbow_flex.");

        bench.start("so101:tty0");
        assertThat(bench.status().robotProblem()).isEmpty();
        assertThat(bench.robot.state().note().orElseThrow()).contains("runs on the calibration in its servos");

        save("robots/so_follower/mine.json", "{\"gripper\": {\"id\": 6}}".getBytes(StandardCharsets.UTF_8));
        bench.start("so101:tty0", "calibration_id: mine");
        assertThat(needsSetup()).contains("mine.json is not a LeRobot calibration: homing_offset of \"gripper\"");
    }

    @Test
    void aLeaderIsNotDrivenAsTheFollower() throws IOException {
        plug(EmulatedBus.leader(bench.clock, Condition.CALIBRATED));
        save("teleoperators/so_leader/None.json", file().getBytes(StandardCharsets.UTF_8));
        bench.start("so101:tty0");

        assertThat(needsSetup()).startsWith("Leader and follower are mixed up");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            so101-pair:a     |                                | must be so101-pair:LEFT,RIGHT
            so101-pair:a,a   |                                | gives both arms one port
            so101            | on_shutdown: drop              | must be hold or park
            so101            | reversed_joints: [elbow]       | elbow_flex
            so101            | calibration_id: ../other       | must be a name
            so101            | right_leader_port: b           | the robot has one arm
            so101:a          | leader_port: a                 | is the follower's port too
            feetech          | profile: astra                 | feetech is missing
            """)
    void aMistakeInTheSettingsIsNamed(String driver, String key, String message) {
        assertThatThrownBy(() -> ServoBench.settings(directory, driver, key == null ? "" : key))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }

    @Test
    void thereAreNoCamerasUntilTheSettingsListThem() {
        assertThat(ServoBench.settings(directory, "so101").cameras()).isEmpty();
        assertThat(ServoBench.settings(directory, "so101", "\ncameras: {front: mock}")
                        .cameras())
                .hasSize(1);
    }

    private void plug(EmulatedBus next) {
        bus = next;
        bench.plugged.put("tty0", bus);
    }

    /** As LeRobot writes it. */
    private String file() {
        return bus.servos().stream()
                .map(servo -> """
                        "%s": {"id": %d, "drive_mode": 0, "homing_offset": %d, "range_min": %d, "range_max": %d}
                        """.formatted(
                                servo.joint.name,
                                servo.get(Register.ID),
                                servo.get(Register.HOMING_OFFSET),
                                servo.get(Register.MIN_POSITION),
                                servo.get(Register.MAX_POSITION)))
                .collect(Collectors.joining(",", "{", "}"));
    }

    private void save(String name, byte[] bytes) throws IOException {
        Path file = directory.resolve("lerobot").resolve(name);
        Files.createDirectories(file.getParent());
        Files.write(file, bytes);
    }

    private String problem() {
        return bench.status().robotProblem().orElseThrow();
    }

    private String needsSetup() {
        return bench.robot.state().needsSetup().orElseThrow();
    }
}

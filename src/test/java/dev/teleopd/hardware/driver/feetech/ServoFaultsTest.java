package dev.teleopd.hardware.driver.feetech;

import static dev.teleopd.hardware.driver.feetech.ServoBench.GRIPPER;
import static dev.teleopd.hardware.driver.feetech.ServoBench.UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.Command;
import dev.teleopd.control.Mode;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.Servos;
import dev.teleopd.hardware.driver.feetech.emulator.Condition;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedServo;
import dev.teleopd.hardware.driver.feetech.emulator.Fault;
import dev.teleopd.robot.Side;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes wrong while an SO-101 is driven: each fault names its cause and its cure, and nothing jumps. */
class ServoFaultsTest {
    private ServoBench bench;
    private EmulatedBus bus;

    @BeforeEach
    void drive(@TempDir Path directory) {
        bench = new ServoBench(directory);
        bus = EmulatedBus.follower(bench.clock, Condition.CALIBRATED);
        bench.plugged.put("arm", bus);
        bench.start("so101:arm");
        bench.home();
        bench.fastest = 0;
    }

    @ParameterizedTest
    @CsvSource({
        "BAD_CHECKSUM, gives damaged answers. Check the servo cables",
        "SHORT, gives answers that are cut short. Check the servo cables",
        "LOST, gives no answer. Check the cable",
        "LATE, gives late answers. Plug the board"
    })
    void oneBadReplyIsOnlyMentionedAndManyStopTheArm(Fault fault, String message) {
        bus.setLateness(0.04);
        Vec3 before = bench.tool(bus);
        bus.inject(fault, 3, 1);
        bench.run(1);
        assertThat(bench.messages).singleElement().asString().contains("elbow_flex (id 3) " + message);
        assertThat(bench.mode()).isEqualTo(Mode.ARM);

        bus.inject(fault, 3, 10_000);
        bench.run(2);
        assertThat(bench.status().stopReason().orElseThrow()).contains("elbow_flex (id 3) " + message);
        assertThat(bench.status().robotProblem().orElseThrow()).contains(message);

        bus.inject(fault, 3, 0);
        assertResumesInPlace(before);
    }

    @Test
    void noRunOfBadRepliesMovesAnArmThatIsAskedToStay() {
        Random random = new Random(16);
        List<Fault> faults = List.of(Fault.values());
        Vec3 before = bench.tool(bus);
        for (int i = 0; i < 150; i++) {
            bus.setLateness(0.01 + 0.2 * random.nextDouble());
            bus.inject(faults.get(random.nextInt(faults.size())), random.nextInt(7) - 1, random.nextInt(12));
            bench.run(0.2 * random.nextDouble());
            bench.command(Command.ARM);
            bench.keys[GRIPPER] = random.nextInt(3) - 1;
        }
        assertThat(bench.faults).isNotEmpty();
        assertThat(bench.tool(bus).distanceTo(before)).isLessThan(0.002);
    }

    @Test
    void noiseBetweenRepliesIsPassedOver() {
        bus.inject(Fault.NOISE, EmulatedBus.ANY_ID, 1000);
        bench.press(UP, 1, 0.3);

        assertThat(bench.mode()).isEqualTo(Mode.ARM);
        assertThat(bench.messages).isEmpty();
    }

    @Test
    void aPulledCableLeavesTheArmHoldingAndTheMoveIsNotFinishedLater() {
        bench.keys[UP] = 1;
        bench.run(0.2);
        bench.unplug("arm");
        bench.run(1);
        assertThat(bench.status().stopReason().orElseThrow()).contains("connection was lost. Plug the cable in");
        assertThat(bench.robot.state().each()).isEmpty();

        bench.keys[UP] = 0;
        bench.plugged.put("arm", bus);
        bench.fastest = 0;
        assertResumesInPlace(bench.tool(bus));
    }

    @Test
    void anArmThatFellWithoutPowerIsNotSentBackUp() {
        bus.setPowered(false);
        bench.run(3);
        assertThat(bench.status().stopReason().orElseThrow()).contains("give no answer", "power supply");

        bus.servos().forEach(servo -> servo.moveByHand(servo.angle()));
        bench.run(0.1);
        bus.setPowered(true);
        bench.fastest = 0;
        // A goal that was still on its way.
        bench.robot.moveJoints(Side.LEFT, Map.of("shoulder_pan", 1.0));
        assertResumesInPlace(bench.tool(bus));
    }

    @Test
    void aServoThatRestartsBetweenTwoReadsIsNoticed() {
        bus.servo(1).setAttached(false);
        bus.servo(1).setAttached(true);
        bench.run(0.1);

        assertThat(bench.status().stopReason().orElseThrow())
                .contains("shoulder_pan (id 1) has lost its torque", "power supply");
        assertThat(bus.servo(1).hasTorque()).isFalse();
        assertResumesInPlace(bench.tool(bus));
    }

    @Test
    void aLoadIsShownBeforeItTripsAndTheJointDoesNotSpringBack() {
        EmulatedServo pan = bus.servo("shoulder_pan");
        pan.blockAt(pan.angle() + 0.001);
        bench.controlRuns = false;
        bench.robot.moveJoints(Side.LEFT, Map.of("shoulder_pan", 0.3));
        bench.run(1.5);
        Servos.Servo shown = bench.robot.state().each().get(0);
        assertThat(shown.load()).isGreaterThan(0.8);
        assertThat(shown.warning().orElseThrow()).contains("near its load limit");
        assertThat(bench.faults).isEmpty();

        bench.run(1);
        assertThat(bench.faults)
                .singleElement()
                .asString()
                .contains("shoulder_pan (id 1) is overloaded", "Remove the load");
        pan.unblock();
        bench.run(1);
        assertThat(pan.angle()).isLessThan(0.02);
        assertThat(bench.robot.state().each()).allMatch(servo -> servo.warning().isEmpty());
    }

    @Test
    void heatIsShownBeforeItTripsAndAHotServoIsNotSwitchedOnAgain() {
        EmulatedServo roll = bus.servo("wrist_roll");
        roll.setTemperature(62);
        bench.run(0.3);
        assertThat(bench.robot.state().each().get(4).warning().orElseThrow()).contains("getting hot");
        assertThat(bench.mode()).isEqualTo(Mode.ARM);

        roll.setTemperature(71);
        bench.run(1);
        assertThat(bench.status().stopReason().orElseThrow())
                .contains("wrist_roll (id 5) is overheated, at 71 °C", "let it cool");
        bus.clearWrites();
        bench.command(Command.ARM);
        bench.press(UP, 1, 0.1);
        assertThat(bench.status().stopReason().orElseThrow()).contains("overheated");
        assertThat(bus.writes()).isEmpty();

        roll.setTemperature(50);
        assertResumesInPlace(bench.tool(bus));
    }

    @Test
    void aWeakSupplyIsShownBeforeItTrips() {
        bus.servos().forEach(servo -> servo.setVoltage(9));
        bench.run(0.3);
        assertThat(bench.robot.state().each().get(0).warning().orElseThrow()).contains("short of voltage");

        bus.servos().forEach(servo -> servo.setVoltage(3.8));
        bench.run(0.3);
        assertThat(bench.status().stopReason().orElseThrow()).contains("too low, 3.8 V", "power supply");
    }

    @Test
    void aMomentaryAlarmStopsNothing() {
        bus.servo(2).forceAlarms(EmulatedServo.VOLTAGE_ALARM);
        bench.run(0.02);
        bus.servo(2).forceAlarms(0);
        bench.run(0.5);

        assertThat(bench.mode()).isEqualTo(Mode.ARM);
    }

    private void assertResumesInPlace(Vec3 place) {
        bench.run(1.5);
        assertThat(bench.mode()).isEqualTo(Mode.NONE);
        bench.command(Command.ARM);
        bench.press(GRIPPER, 1, 0.1);
        assertThat(bench.mode()).as("%s", bench.faults).isEqualTo(Mode.ARM);
        assertThat(bus.servos()).allMatch(EmulatedServo::hasTorque);
        assertThat(bench.tool(bus).distanceTo(place)).isLessThan(0.003);
        // A limp joint settles into its sag as the torque comes on. A jump has ten times this speed.
        assertThat(bench.fastest).isLessThan(0.4);

        bench.press(UP, 1, 0.3);
        assertThat(bench.tool(bus).z() - place.z()).isGreaterThan(0.015);
    }
}

package dev.teleopd.hardware.driver.feetech;

import static dev.teleopd.hardware.driver.feetech.ServoBench.GRIPPER;
import static dev.teleopd.hardware.driver.feetech.ServoBench.RIGHT_ARM;
import static dev.teleopd.hardware.driver.feetech.ServoBench.SIDEWAYS;
import static dev.teleopd.hardware.driver.feetech.ServoBench.UP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.control.Command;
import dev.teleopd.control.Mode;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.feetech.emulator.Condition;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedServo;
import dev.teleopd.hardware.driver.feetech.emulator.Kit;
import dev.teleopd.hardware.driver.feetech.emulator.Register;
import dev.teleopd.robot.Side;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One healthy SO-101, driven through control. */
class ServoArmTest {
    private ServoBench bench;
    private EmulatedBus bus;

    @BeforeEach
    void plugIn(@TempDir Path directory) {
        bench = new ServoBench(directory);
        bus = EmulatedBus.follower(bench.clock, Condition.CALIBRATED);
        bench.plugged.put("arm", bus);
    }

    @Test
    void startingAndEngagingWriteNothing() {
        bench.start("so101:arm");
        bench.command(Command.ARM);
        int before = bench.states;
        bench.run(1);

        assertThat(bench.mode()).isEqualTo(Mode.ARM);
        assertThat(bus.writes()).isEmpty();
        assertThat(bench.states - before).isBetween(98, 102);
        for (int i = 0; i < 6; i++) {
            assertThat(bench.status().measured().joints().get(bus.servo(i + 1).joint.name))
                    .isCloseTo(bus.angles()[i], within(0.002));
        }
    }

    @Test
    void theTorqueComesOnWhereTheArmIsDespiteItsStaleGoals() {
        bench.start("so101:arm");
        bench.fastest = 0;
        double[] before = bus.angles();
        bench.command(Command.ARM);
        bench.press(GRIPPER, 1, 0.1);

        assertThat(bus.servos()).allMatch(EmulatedServo::hasTorque);
        assertThat(bench.fastest).isLessThan(0.1);
        for (int i = 0; i < 5; i++) {
            assertThat(bus.angles()[i]).isCloseTo(before[i], within(0.02));
        }
    }

    @Test
    void aServoIsConfiguredAsLeRobotDoesAndOnlyOnce() {
        bus.servos().forEach(servo -> servo.set(Register.P, 32));
        bus.servo(3).set(Register.PHASE, 0x1C);
        bus.servo(6).set(Register.MAX_TORQUE, 1000);
        bus.powerCycle();
        bench.start("so101:arm");
        bench.home();
        bus.powerCycle();

        assertThat(bus.servos()).allMatch(servo -> servo.get(Register.P) == 16 && servo.get(Register.PHASE) == 0x0C);
        assertThat(bus.servo(6).get(Register.TORQUE_LIMIT)).isEqualTo(500);
        bench.run(3);
        bus.clearWrites();
        bench.home();
        assertThat(bus.writes()).noneMatch(write -> write.register().address < 40);
    }

    @Test
    void keysMoveItAndAStopOrARestartHoldsIt() {
        bench.start("so101:arm");
        bench.home();
        Vec3 home = bench.tool(bus);
        bench.press(UP, 1, 0.3);
        bench.run(1);
        Vec3 lifted = bench.tool(bus);
        assertThat(lifted.z() - home.z()).isGreaterThan(0.02);

        for (int i = 0; i < 3; i++) {
            bench.command(Command.STOP);
            bench.run(0.5);
            bench.start("so101:arm");
            bench.command(Command.ARM);
            bench.press(GRIPPER, -1, 0.05);
        }
        assertThat(bench.tool(bus).distanceTo(lifted)).isLessThan(0.001);
    }

    @Test
    void whatIsRecordedAsSentJustAfterAStopIsWhatTheServosHold() {
        bench.start("so101:arm");
        bench.home();
        // A load that holds the joint back makes it lag, so that the stop takes the goal back.
        bench.keys[SIDEWAYS] = 1;
        bench.run(0.2);
        bus.servo("shoulder_pan").setExternalLoad(0.5);
        bench.run(0.2);
        bench.command(Command.STOP);

        for (int i = 0; i < 40; i++) {
            double sent = bench.status().sent().joints().get(Side.LEFT).get(0);
            bench.run(0.01);
            assertThat(bench.status().measured().targets().joints().get("shoulder_pan"))
                    .as("step %d", i)
                    .isCloseTo(sent, within(0.003));
        }
    }

    @Test
    void eachStepIsLimitedWhateverIsAsked() {
        bench.start("so101:arm");
        bench.home();
        bench.controlRuns = false;
        int from = bus.servo(1).get(Register.GOAL_POSITION);
        bus.clearWrites();
        bench.robot.moveJoints(Side.LEFT, Map.of("shoulder_pan", 9.0));
        bench.run(1.5);

        for (EmulatedBus.Write write : bus.writes()) {
            if (write.register() == Register.GOAL_POSITION) {
                assertThat(write.value() - from).isBetween(0, 60);
                from = write.value();
            }
        }
        assertThat(from).isEqualTo(bus.servo(1).get(Register.MAX_POSITION));
    }

    @Test
    void theGripperSqueezesWithLimitedTorqueAndStopsNothing() {
        bench.start("so101:arm");
        bench.home();
        bench.press(GRIPPER, 1, 1);
        bus.servo("gripper").blockAt(0.5);
        bench.press(GRIPPER, -1, 1);
        assertThat(Math.abs(bus.servo("gripper").get(Register.LOAD))).isBetween(100, 500);

        bench.run(3);
        assertThat(bus.servo("gripper").get(Register.STATUS)).isEqualTo(EmulatedServo.OVERLOAD_ALARM);
        assertThat(bus.servo("gripper").get(Register.LOAD)).isNotZero();
        assertThat(bench.mode()).isEqualTo(Mode.ARM);
        assertThat(bench.robot.state().each()).allMatch(servo -> servo.warning().isEmpty());
    }

    @Test
    void aParkedArmIsRelaxedWithoutFallingAndStartsFromWhereItWasPut() {
        bench.start("so101:arm");
        bench.home();
        bench.command(Command.PARK);
        bench.run(9);
        assertThat(bench.mode()).isEqualTo(Mode.NONE);
        assertThat(bench.status().stopReason()).isEmpty();
        Vec3 parked = bench.tool(bus);

        bench.robot.relax();
        bench.run(2);
        assertThat(bus.servos()).noneMatch(EmulatedServo::hasTorque);
        assertThat(bench.robot.state().anyHasTorque()).isFalse();
        assertThat(bench.tool(bus).distanceTo(parked)).isLessThan(0.02);

        bus.servo("shoulder_pan").moveByHand(1);
        bench.run(1);
        bench.command(Command.ARM);
        bench.press(UP, 1, 0.1);
        assertThat(bus.servo("shoulder_pan").angle()).isCloseTo(1, within(0.03));
    }

    @Test
    void aJointThatRestsOutsideItsRangeCreepsInOrIsRefused() {
        EmulatedServo elbow = bus.servo("elbow_flex");
        int stop = elbow.get(Register.MAX_POSITION);
        elbow.set(Register.MAX_POSITION, stop - 300);
        bench.start("so101:arm");
        bench.command(Command.ARM);
        bench.press(GRIPPER, 1, 0.1);
        assertThat(bench.status().stopReason().orElseThrow())
                .contains("elbow_flex (id 3) rests 26° outside", "calibrate again");
        assertThat(bus.writes()).isEmpty();

        elbow.set(Register.MAX_POSITION, stop - 120);
        bench.start("so101:arm");
        bench.fastest = 0;
        bench.command(Command.ARM);
        bench.press(GRIPPER, 1, 0.1);
        bench.run(2);
        assertThat(elbow.get(Register.POSITION)).isLessThan(stop - 100);
        assertThat(bench.fastest).isLessThan(0.25);
    }

    @Test
    void aReversedJointIsReadAndDrivenTheOtherWay() {
        bus.servo("shoulder_pan").reverse();
        bench.start("so101:arm", "reversed_joints: [shoulder_pan]");
        bench.home();
        bench.press(SIDEWAYS, 1, 0.5);

        assertThat(bench.tool(bus).y()).isGreaterThan(0.04);
    }

    @Test
    void eachArmOfAPairHasItsOwnPortAndOneThatFailsStopsBoth() {
        EmulatedBus right = Kit.FOLLOWER.build(bench.clock, Condition.CALIBRATED, 7);
        bench.plugged.put("other", right);
        bench.start("so101-pair", "port: arm", "right_port: other");
        bench.home();
        Vec3 left = bench.tool(bus);
        double height = bench.tool(right).z();
        bench.press(RIGHT_ARM + UP, 1, 0.3);
        assertThat(bench.tool(right).z() - height).isGreaterThan(0.02);
        assertThat(bench.tool(bus).distanceTo(left)).isLessThan(0.002);

        right.setPowered(false);
        bench.run(0.5);
        assertThat(bench.status().stopReason().orElseThrow()).startsWith("The right arm's servos give no answer");
        assertThat(bus.servos()).allMatch(EmulatedServo::hasTorque);
    }
}

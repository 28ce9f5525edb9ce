package dev.teleopd.control;

import static dev.teleopd.control.ControlBench.assertNear;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Astra's behaviour and texts. */
class ProtocolTest {
    private final ControlBench bench = new ControlBench();
    private final Pose start = bench.left();

    @Test
    void nothingMovesBeforeAModeIsChosen() {
        bench.press(1, 0, 0, 1);
        bench.glide(Pose.at(0.05, 0, 0));
        assertThat(bench.sent).isEmpty();
    }

    @Test
    void modeCommandsAreEchoedAndPassThroughNone() {
        assertThat(bench.command(Command.ARM))
                .containsExactly("Cmd: teleop_mode_arm", "Teleop Mode: None", "Teleop Mode: Arm (Percise)");
        assertThat(bench.command(Command.RAW)).containsExactly("Cmd: percise_mode_false", "Teleop Mode: Arm");
        assertThat(bench.command(Command.PRECISE))
                .containsExactly("Cmd: percise_mode_true", "Teleop Mode: Arm (Percise)");
        assertThat(bench.command(Command.MORE_PRECISE))
                .containsExactly("Cmd: percise_mode_more_percise", "Teleop Mode: Arm (More Percise)");
        assertThat(bench.command(Command.BASE))
                .containsExactly("Cmd: teleop_mode_base", "Teleop Mode: None", "Teleop Mode: Base");
        assertThat(bench.teleoperator.status().precision()).isEqualTo(Precision.PRECISE);
        assertThat(bench.command(Command.STOP)).containsExactly("Cmd: teleop_mode_none", "Teleop Mode: None");
        assertThat(bench.command(Command.DONE)).containsExactly("Cmd: done", "Done event");
        assertThat(bench.all(RobotCommand.Signal.class)).containsExactly(RobotCommand.Signal.DONE);
    }

    @Test
    void aPrecisionEngagesNothingOutsideArmMode() {
        assertThat(bench.command(Command.RAW)).containsExactly("Cmd: percise_mode_false");
        assertThat(bench.mode()).isEqualTo(Mode.NONE);
        bench.command(Command.BASE);
        assertThat(bench.command(Command.MORE_PRECISE)).hasSize(1);
        assertThat(bench.mode()).isEqualTo(Mode.BASE);
    }

    @ParameterizedTest
    @EnumSource(names = {"ARM", "BASE"})
    void theGoalFollowsTheHandleFromWhereTheArmIs(Command mode) {
        bench.command(mode);
        bench.run(0.5);
        assertNear(bench.left(), start, 1e-5);
        Pose motion = new Pose(new Vec3(0.04, -0.03, -0.05), Rotation.fromRollPitchYaw(0, 0, 0.3));
        bench.glide(motion);
        assertNear(bench.left(), start.times(motion), 0.001);
        assertNear(bench.goals.get(Side.RIGHT), Pose.at(0.3, -0.3, 0.8), 1e-4);
        Pose baseFromCamera = bench.all(RobotCommand.Goal.class)
                .get(0)
                .goal()
                .baseFromCamera()
                .orElseThrow();
        assertNear(baseFromCamera.times(ControlBench.LEFT_HAND), start, 0.001);
    }

    @Test
    void theFinestPrecisionAnchorsAgainAndHalvesTravelButNotRotation() {
        bench.command(Command.ARM);
        bench.glide(Pose.at(0, 0.06, 0));
        Pose before = bench.left();
        bench.command(Command.MORE_PRECISE);
        bench.run(0.3);
        assertNear(bench.left(), before, 0.0003);
        Rotation turn = Rotation.fromRollPitchYaw(0.2, 0, 0);
        bench.glide(new Pose(new Vec3(0.04, 0, -0.06), turn));
        assertNear(bench.left(), before.times(new Pose(new Vec3(0.02, 0, -0.03), turn)), 0.001);
    }

    @Test
    void rawPassesATremorThatPreciseSmooths() {
        bench.command(Command.ARM);
        bench.glide(Pose.at(0.01, 0, 0));
        bench.glide(Pose.at(-0.01, 0, 0));
        double precise = tremor();
        bench.command(Command.RAW);
        assertThat(tremor()).isCloseTo(0.0001, within(0.00001)).isGreaterThan(2 * precise);
    }

    private double tremor() {
        double step = 0;
        for (int i = 0; i < 40; i++) {
            Pose before = bench.left();
            bench.hands.put(Side.LEFT, Pose.at(0, 0, i % 2 * 0.0001).times(ControlBench.LEFT_HAND));
            bench.run(0.03);
            step = bench.left().distanceTo(before);
        }
        return step;
    }

    @ParameterizedTest
    @CsvSource({
        "0,0,0,0.3, 0.25,0",
        "0.5,0,0,0.3, 0.25,0.5",
        "0.5,0,0.3,0, -0.25,-0.5",
        "0,1.1,0,0, 0,-1",
        "0.1,0,0,-0.05, 0,0"
    })
    void pedalsDriveTheBase(double a, double b, double c, double d, double linear, double angular) {
        bench.command(Command.BASE);
        bench.press(a, b, c, d);
        assertThat(bench.base().linear()).isCloseTo(linear, within(1e-9));
        assertThat(bench.base().angular()).isCloseTo(angular, within(1e-9));
        assertThat(bench.all(RobotCommand.Grip.class)).isEmpty();
    }

    @Test
    void aMovingBaseIsRepeatedAtTenHertzOrMore() {
        bench.drive();
        for (int i = 0; i < 10; i++) {
            bench.sent.clear();
            bench.run(0.1);
            assertThat(bench.sent).contains(new RobotCommand.Base(0.5, 0));
        }
    }

    @Test
    void aGripperFollowsItsPedalLocksAndUnlocks() {
        bench.command(Command.ARM);
        bench.press(0, 0, 0, 0.8);
        assertThat(bench.gripper(Side.RIGHT)).isCloseTo(0.006875, within(1e-9));
        assertThat(bench.gripper(Side.LEFT)).isEqualTo(0.055);
        bench.command(Command.LOCK_RIGHT);
        for (double pedal : new double[] {1, 0.2, 0.1, 0.7}) {
            bench.press(0, 0, 0, pedal);
            assertThat(bench.gripper(Side.RIGHT)).isCloseTo(0.006875, within(1e-9));
        }
        bench.press(0, 0, 0, 1);
        assertThat(bench.gripper(Side.RIGHT)).isZero();
        assertThat(bench.texts)
                .containsExactly(
                        "Cmd: gripper_lock_right",
                        "Right Gripper Lock: Locked, release your pedal to unlock",
                        "Right Gripper Lock: Locked (Ready to Unlock)",
                        "Right Gripper Lock: Unlocked");
    }

    @Test
    void theLiftRaisesBothArmsOverRealTimeAndStopsAtItsEnd() {
        bench.hands.remove(Side.RIGHT);
        bench.run(0.3);
        bench.command(Command.ARM);
        bench.press(0, 0, 0.3, 0);
        bench.run(0.4);
        assertNear(bench.left(), Pose.at(0.3, 0.3, 0.85), 1e-4);
        assertNear(bench.goals.get(Side.RIGHT), Pose.at(0.3, -0.3, 0.85), 1e-4);
        assertThat(bench.tilt()).isCloseTo(1.36 - 0.375 * 0.85, within(1e-9));
        bench.press(0, 0, 0, 0);
        bench.run(0.2);
        assertThat(bench.texts)
                .endsWith("Lift Distance: 0.850")
                .filteredOn(text -> text.startsWith("Lift"))
                .hasSizeBetween(4, 6);

        bench.press(0, 0, 1, 0);
        bench.run(1.5);
        assertThat(bench.texts).contains("Lift Distance: 1.200", "Lift Over Limit");
        assertNear(bench.left(), Pose.at(0.3, 0.3, 1.2), 1e-4);
    }

    @Test
    void homingKeepsTheLiftAndTheHeadLooksAheadUntilTheNextReset() {
        bench.command(Command.ARM);
        bench.press(0, 1, 0, 0);
        bench.run(0.4);
        bench.press(0, 0, 0, 0);
        bench.command(Command.HOME_THEN_BASE);
        bench.run(2);
        assertThat(bench.texts)
                .containsExactly("Cmd: teleop_mode_base_with_reset", "Teleop Mode: None", "Teleop Mode: Base");
        assertNear(bench.left(), Pose.at(0.1387, 0.2332, 0.72), 0.001);
        bench.command(Command.ARM);
        assertThat(bench.tilt()).isEqualTo(0.26);

        bench.command(Command.HOME_THEN_ARM);
        bench.run(2);
        assertThat(bench.texts).endsWith("Teleop Mode: Arm (Percise)");
        assertNear(bench.left(), Pose.at(0.2512, 0.3791, 0.72), 0.001);
        assertThat(bench.tilt()).isCloseTo(1.36 - 0.375 * 0.6, within(1e-9));
    }

    @Test
    void resetOpensEvenALockedGripperHomesAndSignalsOnce() {
        bench.command(Command.ARM);
        bench.press(1, 1, 0, 0);
        bench.run(0.3);
        bench.command(Command.LOCK_LEFT);
        bench.command(Command.RESET);
        assertThat(bench.gripper(Side.LEFT)).isEqualTo(0.055);
        assertThat(bench.all(RobotCommand.Signal.class)).isEmpty();
        bench.run(3);
        assertThat(bench.texts)
                .containsExactly("Cmd: reset", "Teleop Mode: None", "Left Gripper Lock: Unlocked", "Reset event");
        assertThat(bench.all(RobotCommand.Signal.class)).containsExactly(RobotCommand.Signal.RESET);
        assertNear(bench.goals.get(Side.RIGHT), Pose.at(0.2512, -0.3791, 0.92), 0.001);
        assertThat(bench.tilt()).isCloseTo(1.06, within(1e-9));
        assertThat(bench.mode()).isEqualTo(Mode.NONE);
    }

    @Test
    void keysMoveAnArmThatAHandleLeadsAndTheHandleTakesOverWithoutAJump() {
        bench.jog = ControlBench.axis(0, 0);
        bench.run(0.1);
        bench.command(Command.ARM);
        bench.jog = ControlBench.axis(0, 0.5);
        bench.run(0.6);
        bench.jog = ControlBench.axis(0, 0);
        bench.run(0.6);
        assertNear(bench.left(), Pose.at(0.36, 0.3, 0.8), 1e-4);
        bench.glide(Pose.at(0, 0, 0.03));
        assertNear(bench.left(), Pose.at(0.36, 0.3, 0.83), 0.001);
    }

    @Test
    void aGripperKeyStartsFromTheMeasuredOpening() {
        bench.pedals = null;
        bench.jog = ControlBench.axis(6, 0);
        bench.run(0.3);
        bench.deliver(new Event.RobotReported(RobotState.EMPTY
                .withTool(Side.LEFT, start)
                .withTool(Side.RIGHT, bench.tools.get(Side.RIGHT))
                .withGripper(Side.LEFT, 0.02)));
        bench.command(Command.ARM);
        bench.jog = ControlBench.axis(6, -1);
        bench.run(0.09);
        assertThat(bench.gripper(Side.LEFT)).isBetween(0.01, 0.014);
    }
}

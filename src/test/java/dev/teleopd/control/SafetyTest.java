package dev.teleopd.control;

import static dev.teleopd.control.ControlBench.assertNear;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.device.Handles;
import dev.teleopd.control.device.Pedals;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The rows of docs/safety.md that need no threads. */
class SafetyTest {
    private final ControlBench bench = new ControlBench();
    private final Pose start = bench.left();

    static Stream<Arguments> stopsInEveryState() {
        return Stream.of(Command.STOP, Command.EMERGENCY_STOP)
                .flatMap(stop -> Stream.of(
                                Command.STOP,
                                Command.ARM,
                                Command.BASE,
                                Command.HOME_THEN_ARM,
                                Command.HOME_THEN_BASE,
                                Command.RESET)
                        .map(state -> Arguments.of(stop, state)));
    }

    @ParameterizedTest
    @MethodSource
    void stopsInEveryState(Command stop, Command state) {
        bench.command(state);
        bench.press(0, 0, 0.4, 0.7);
        bench.run(0.2);
        bench.sent.clear();
        assertThat(bench.command(stop)).contains("Teleop Mode: None");
        assertThat(bench.sent).containsExactly(RobotCommand.Base.ZERO);
        bench.press(1, 0, 0, 1);
        bench.hands.put(Side.LEFT, Pose.at(0.03, 0, 0).times(ControlBench.LEFT_HAND));
        bench.assertStill(3);
        assertThat(bench.mode()).isEqualTo(Mode.NONE);
    }

    @Test
    void aStopTakesBackAGoalThatTheArmHasNotReached() {
        bench.command(Command.ARM);
        bench.robotSpeed = 0;
        bench.glide(Pose.at(0.12, 0, 0));
        bench.command(Command.STOP);
        bench.run(0.15);
        assertNear(bench.left(), start, 0.011);
        bench.assertStill(1);
    }

    @Test
    void theEmergencyStopLatchesAcrossOperatorsAndReleasesToNone() {
        bench.drive();
        bench.command(Command.EMERGENCY_STOP);
        bench.deliver(new Event.SeatChanged("A new operator took the seat"));
        for (Command command : EnumSet.complementOf(EnumSet.of(Command.EMERGENCY_RELEASE))) {
            bench.sent.clear();
            bench.command(command);
            bench.run(0.1);
            assertThat(bench.sent).allMatch(RobotCommand.Base.ZERO::equals);
            assertThat(bench.teleoperator.status().emergencyStop()).isTrue();
        }
        assertThat(bench.command(Command.ARM)).endsWith("Emergency Stop: Latched. Release it to continue");
        bench.command(Command.EMERGENCY_RELEASE);
        bench.assertStill(1);
        assertThat(bench.command(Command.ARM)).endsWith("Teleop Mode: Arm (Percise)");
    }

    @ParameterizedTest
    @EnumSource(names = {"STOP", "EMERGENCY_STOP", "ARM", "BASE", "HOME_THEN_ARM", "HOME_THEN_BASE", "RESET"})
    void leavingBaseModeZeroesTheBase(Command command) {
        bench.drive();
        bench.command(command);
        assertThat(bench.base()).isEqualTo(RobotCommand.Base.ZERO);
    }

    @Test
    void silentPedalsStopTheBaseAfterAQuarterSecond() {
        bench.drive();
        bench.pedals = null;
        bench.run(0.24);
        assertThat(bench.base().linear()).isEqualTo(0.5);
        bench.run(0.02);
        assertThat(bench.base()).isEqualTo(RobotCommand.Base.ZERO);
    }

    @Test
    void silentPedalsAndKeysStopTheLiftAndTheArmWhileGrippersHold() {
        bench.jog = ControlBench.axis(0, 0);
        bench.run(0.1);
        bench.command(Command.ARM);
        bench.press(0.5, 0, 0.5, 0);
        bench.jog = ControlBench.axis(0, 1);
        bench.run(0.2);
        bench.pedals = null;
        bench.jog = null;
        bench.run(0.26);
        Pose stopped = bench.left();
        assertThat(stopped.position().x()).isGreaterThan(0.33);
        bench.run(2);
        assertNear(bench.left(), stopped, 1e-4);
        assertThat(bench.gripper(Side.LEFT)).isEqualTo(0.0275);
    }

    @Test
    void aPedalThatIsHeldOnEnteringBaseModeCountsOnlyAfterItsRelease() {
        bench.press(0, 0, 0, 1);
        bench.command(Command.BASE);
        bench.press(0.5, 0, 0, 1);
        bench.run(1);
        assertThat(bench.base()).isEqualTo(new RobotCommand.Base(0, 0.5));
        bench.press(0, 0, 0, 0);
        bench.press(0, 0, 0, 1);
        assertThat(bench.base()).isEqualTo(new RobotCommand.Base(1, 0));
    }

    @Test
    void aKeyWhoseStreamStartsOutHeldCountsOnlyAfterItsRelease() {
        bench.command(Command.BASE);
        for (double[] phase : new double[][] {{1, 0}, {0, 0}, {1, 1}}) {
            bench.jog = ControlBench.axis(15, phase[0]);
            bench.run(0.3);
            assertThat(bench.base().linear()).isEqualTo(phase[1]);
        }
    }

    @ParameterizedTest
    @CsvSource({"0.3, 0.04, 0", "0, 0.15, 0", "0, 0, 1.2"})
    void aHandleThatIsLostOrLeapsAnchorsAnew(double unseenSeconds, double leapMetres, double leapRadians) {
        bench.command(Command.ARM);
        bench.run(0.2);
        bench.hands.remove(Side.LEFT);
        bench.run(unseenSeconds);
        bench.hands.put(
                Side.LEFT, ControlBench.LEFT_HAND.moved(new Vec3(0, -leapMetres, 0), new Vec3(0, leapRadians, 0)));
        bench.run(1);
        assertNear(bench.left(), start, 0.0005);
        bench.glide(Pose.at(0.03, 0, 0));
        assertNear(bench.left(), start.times(Pose.at(0.03, 0, 0)), 0.001);
    }

    @Test
    void aBriefOcclusionKeepsTheAnchor() {
        bench.command(Command.ARM);
        bench.run(0.2);
        bench.hands.remove(Side.LEFT);
        bench.run(0.15);
        bench.hands.put(Side.LEFT, ControlBench.LEFT_HAND.times(Pose.at(0.04, 0, 0)));
        bench.run(1);
        assertNear(bench.left(), start.times(Pose.at(0.04, 0, 0)), 0.001);
    }

    @Test
    void oneHandleEngagesItsSideAndTheOtherJoinsLater() {
        bench.hands.remove(Side.RIGHT);
        bench.run(0.3);
        bench.command(Command.ARM);
        bench.glide(Pose.at(0.03, 0, 0));
        assertThat(bench.all(RobotCommand.Goal.class)).isNotEmpty().allMatch(goal -> goal.side() == Side.LEFT);
        bench.hands.put(Side.RIGHT, ControlBench.RIGHT_HAND);
        bench.run(0.5);
        assertNear(bench.goals.get(Side.RIGHT), Pose.at(0.3, -0.3, 0.8), 1e-4);
        bench.hands.put(Side.RIGHT, ControlBench.RIGHT_HAND.times(Pose.at(0, 0, 0.02)));
        bench.run(0.5);
        assertNear(bench.goals.get(Side.RIGHT), Pose.at(0.3, -0.3, 0.82), 0.001);
    }

    @Test
    void baseModeNeedsNoHandles() {
        bench.hands = null;
        bench.run(0.5);
        bench.drive();
    }

    @Test
    void aClosedLinkHoldsAndTheNextOperatorStartsDisengaged() {
        bench.drive();
        bench.deliver(new Event.SeatChanged("The operator's link closed"));
        assertThat(bench.mode()).isEqualTo(Mode.NONE);
        bench.assertStill(2);
    }

    @Test
    void aStreamingOperatorWhoFallsSilentIsDisengagedAfterASecond() {
        bench.hands = null;
        bench.drive();
        bench.pedals = null;
        bench.run(0.98);
        assertThat(bench.mode()).isEqualTo(Mode.BASE);
        bench.run(0.04);
        assertThat(bench.texts).endsWith("Teleop Mode: None", "Stopped: The operator's input fell silent");
        assertThat(bench.teleoperator.status().operatorSilent()).isTrue();
        bench.press(0, 0, 0, 1);
        bench.assertStill(1);
        assertThat(bench.teleoperator.status().operatorSilent()).isFalse();
    }

    @Test
    void heartbeatsKeepAnOperatorEngagedAndOneWhoNeverStreamedIsNeverSilent() {
        bench.hands = null;
        bench.pedals = null;
        bench.deliver(new Event.SeatChanged("A new operator took the seat"));
        bench.command(Command.ARM);
        bench.run(3);
        for (int i = 0; i < 5; i++) {
            bench.deliver(new Event.Heartbeat());
            bench.run(0.9);
        }
        assertThat(bench.mode()).isEqualTo(Mode.ARM);
        bench.run(0.2);
        assertThat(bench.mode()).isEqualTo(Mode.NONE);
    }

    @Test
    void aBacklogOfPedalsIsNotPlayedBack() {
        bench.drive();
        bench.pedals = null;
        bench.run(0.7);
        bench.sent.clear();
        for (double forward : new double[] {1, 1, 1, 0.9, 0.8, 0.3}) {
            bench.clock.advance(0.002);
            bench.deliver(new Pedals.Reading(List.of(0.0, 0.0, 0.0, forward)));
        }
        bench.run(0.1);
        assertThat(bench.all(RobotCommand.Base.class))
                .isNotEmpty()
                .allMatch(base -> Math.abs(base.linear() - 0.25) < 1e-9);
    }

    @Test
    void aBacklogOfHandFramesIsNotPlayedBack() {
        bench.command(Command.ARM);
        bench.hands = null;
        bench.run(0.6);
        Map<Side, Pose> hands = Map.of();
        for (int i = 1; i <= 18; i++) {
            hands = Map.of(Side.LEFT, ControlBench.LEFT_HAND.times(Pose.at(0.005 * i, 0, 0)));
            bench.clock.advance(0.002);
            bench.deliver(new Handles.Reading(Astra.frame(hands), OptionalDouble.empty(), false));
        }
        bench.hands = hands;
        bench.run(1);
        assertNear(bench.left(), start, 0.001);
    }

    @Test
    void bunchedHandFramesAreNoLeap() {
        bench.command(Command.ARM);
        bench.run(0.2);
        bench.hands = null;
        bench.run(0.09);
        Map<Side, Pose> hands = Map.of();
        for (int i = 1; i <= 3; i++) {
            hands = Map.of(Side.LEFT, ControlBench.LEFT_HAND.times(Pose.at(0.03 * i, 0, 0)));
            bench.deliver(new Handles.Reading(Astra.frame(hands), OptionalDouble.empty(), false));
        }
        bench.hands = hands;
        bench.run(1);
        assertNear(bench.left(), start.times(Pose.at(0.09, 0, 0)), 0.001);
    }

    @Test
    void timeStampsExposeLateAndOvertakenInput() {
        bench.jog = ControlBench.axis(15, 0);
        bench.run(0.2);
        bench.command(Command.BASE);
        bench.deliver(ControlBench.jogAt(bench.clock.seconds() - 0.1, ControlBench.axis(15, 1)));
        bench.jog = null;
        bench.run(0.4);
        for (int i = 0; i < 20; i++) {
            bench.deliver(ControlBench.jogAt(bench.clock.seconds() - 0.35, ControlBench.axis(15, 1)));
            bench.run(0.05);
        }
        assertThat(bench.all(RobotCommand.Base.class)).containsOnly(RobotCommand.Base.ZERO);
        bench.jog = ControlBench.axis(15, 1);
        bench.run(0.1);
        assertThat(bench.base().linear()).isEqualTo(1);
    }

    @Test
    void aHandsSpeedIsJudgedByItsOwnTimeStamps() {
        bench.hands = null;
        bench.command(Command.ARM);
        double stamp = 70;
        for (int i = 0; i < 40; i++) {
            // Six centimetres are a brisk move in a thirtieth of a second, and a leap in a two-hundredth.
            stamp += i == 20 ? 0.005 : 0.03;
            bench.deliver(new Handles.Reading(
                    Astra.frame(Map.of(Side.LEFT, ControlBench.LEFT_HAND.times(Pose.at(i < 20 ? 0 : 0.06, 0, 0)))),
                    OptionalDouble.of(stamp),
                    false));
            bench.run(0.03);
        }
        assertNear(bench.left(), start, 0.001);
    }

    @Test
    void aStaleRobotDisengagesAndRefusesUntilItIsBack() {
        bench.drive();
        bench.robotReports = false;
        bench.run(0.49);
        assertThat(bench.mode()).isEqualTo(Mode.BASE);
        bench.run(0.02);
        assertThat(bench.texts).endsWith("Teleop Mode: None", "Stopped: The robot's state is older than 500 ms");
        for (Command command : List.of(Command.ARM, Command.RESET, Command.DONE)) {
            assertThat(bench.command(command)).last().asString().startsWith("Refused: The robot's state is older");
        }
        bench.robotReports = true;
        bench.assertStill(1);
        assertThat(bench.all(RobotCommand.Signal.class)).isEmpty();
    }

    @Test
    void aFailedRobotGetsNoOldGoalWhenItIsBack() {
        bench.command(Command.ARM);
        bench.robotSpeed = 0;
        bench.glide(Pose.at(0.1, 0, 0));
        bench.deliver(new Event.RobotFailed("The cable fell out"));
        assertThat(bench.teleoperator.status().stopReason()).contains("The cable fell out");
        bench.assertStill(1);
    }

    @Test
    void aStateWithoutAnArmIsNoState() {
        bench.deliver(new Event.RobotReported(RobotState.EMPTY.withTool(Side.LEFT, start)));
        assertThat(bench.command(Command.ARM)).last().asString().contains("lacks the right arm");
    }

    @Test
    void aStalledLoopDisengagesWhenItResumes() {
        bench.drive();
        bench.clock.advance(0.3);
        bench.deliver(new Pedals.Reading(bench.pedals));
        assertThat(bench.texts).endsWith("Stopped: The control loop stalled");
        bench.assertStill(1);
    }

    @Test
    void homingGivesUpAfterTwentySecondsAndSaysWhichArmIsHowFarOff() {
        bench.robotSpeed = 0;
        bench.tools.put(Side.RIGHT, Pose.at(0.2512, -0.3791, 0.92));
        bench.tools.put(Side.LEFT, Pose.at(0.2512, 0.3791, 0.62));
        bench.run(0.3);
        bench.command(Command.RESET);
        bench.run(19.9);
        assertThat(bench.mode()).isEqualTo(Mode.HOMING);
        bench.run(0.4);
        assertThat(bench.texts)
                .endsWith("Stopped: Homing took over 20 s: the left arm is 0.300 m and 0.00 rad from home");
        assertThat(bench.all(RobotCommand.Signal.class)).isEmpty();
        bench.assertStill(1);
    }

    @Test
    void aGoalStopsAtTheLeadAndAtTheWorkspace() {
        bench.command(Command.ARM);
        bench.robotSpeed = 0;
        bench.glide(Pose.at(0.5, 0, 0));
        assertNear(bench.left(), Pose.at(0.45, 0.3, 0.8), 0.001);
        bench.robotSpeed = 100;
        bench.run(1);
        assertThat(bench.left().position().x()).isEqualTo(0.75);
        assertThat(bench.teleoperator.status().arms().get(Side.LEFT).activity()).isEqualTo(Status.Activity.AT_LIMIT);
    }

    @Test
    void anArmFoundOutsideItsWorkspaceIsNotPulledInAndCannotGoFurtherOut() {
        Pose outside = Pose.at(0.85, 0.3, 0.8);
        bench.goals.put(Side.LEFT, outside);
        bench.run(0.3);
        bench.command(Command.ARM);
        bench.glide(Pose.at(0.05, 0, 0));
        assertNear(bench.left(), outside, 0.001);
        bench.glide(Pose.at(-0.2, 0, 0));
        assertNear(bench.left(), Pose.at(0.7, 0.3, 0.8), 0.002);
    }
}

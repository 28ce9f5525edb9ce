package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.robot.Side;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A gripper whose fingers an object holds half open. It squeezes for as long as its goal is zero. */
class GraspTest {
    private static final List<Double> RELEASED = List.of(0.0, 0.0, 0.0, 0.0);

    private final SoftArmBench bench = new SoftArmBench(true, 12);

    GraspTest() {
        bench.object = 0.02;
        bench.command(Command.ARM);
    }

    static Stream<Named<Consumer<SoftArmBench>>> interruptions() {
        return Stream.of(
                Named.of("a stop", bench -> bench.command(Command.STOP)),
                Named.of("an emergency stop", bench -> bench.command(Command.EMERGENCY_STOP)),
                Named.of("a gap in the reports", bench -> bench.reports = false),
                Named.of("a fault", bench -> bench.teleoperator.accept(new Event.RobotFailed("It is hot"))),
                Named.of("a new operator", bench -> bench.teleoperator.accept(new Event.SeatChanged("left"))),
                Named.of("old video", bench -> bench.teleoperator.accept(new Event.VideoStatus(false))));
    }

    @ParameterizedTest
    @MethodSource("interruptions")
    void aTriggerThatWasLetGoMustCloseAgainBeforeItOpens(Consumer<SoftArmBench> interruption) {
        pull(0);
        interruption.accept(bench);
        bench.run(0.6);
        pull(1);
        resume();
        assertThat(bench.gripperGoal).isZero();
        assertThat(bench.status().arms().get(Side.LEFT).gripperKept()).isTrue();
        for (double fraction : new double[] {0.5, 0.04, 0.5, 1, 0}) {
            pull(fraction);
            assertThat(bench.gripperGoal).isZero();
        }
        pull(1);
        assertThat(bench.gripperGoal).isEqualTo(0.04);
    }

    @ParameterizedTest
    @MethodSource("interruptions")
    void aKeyGoesOnFromTheGoalAndNotFromTheFingers(Consumer<SoftArmBench> interruption) {
        bench.press(6, -1, 0.6);
        interruption.accept(bench);
        bench.run(0.6);
        resume();
        bench.press(6, -1, 0.04);
        assertThat(bench.gripperGoal).isZero();
    }

    @Test
    void releasedPedalsDropNothingThatAnotherDeviceTook() {
        bench.pedals = RELEASED;
        pull(0);
        bench.trigger = null;
        bench.run(0.5);
        assertThat(bench.gripperGoal).isZero();
        bench.press(6, 1, 0.6);
        assertThat(bench.gripperGoal).isEqualTo(0.04);
        bench.press(6, -1, 0.6);
        bench.run(0.5);
        assertThat(bench.gripperGoal).isZero();
    }

    @Test
    void aPedalThatWasHeldThroughAKeyAndLetGoInAStopOpensNothing() {
        bench.pedals = List.of(1.0, 0.0, 0.0, 0.0);
        bench.run(0.4);
        bench.press(6, 1, 0.1);
        double kept = bench.gripperGoal;
        bench.command(Command.STOP);
        bench.pedals = RELEASED;
        resume();
        assertThat(bench.gripperGoal).isEqualTo(kept).isStrictlyBetween(0.0, 0.02);
    }

    @Test
    void aGraspFromBeforeTheDaemonStartedIsKeptIfTheRobotReportsItsTarget() {
        bench.gripperGoal = 0.005;
        bench.reportsTargets = true;
        bench.run(0.5);
        bench.pedals = RELEASED;
        bench.run(0.5);
        bench.press(6, -1, 0.02);
        assertThat(bench.gripperGoal).isCloseTo(0.003, within(0.0011));
    }

    @Test
    void fingersThatSomebodyOpenedStartFromWhereTheyAre() {
        bench.press(6, -1, 0.6);
        bench.command(Command.STOP);
        bench.run(0.6);
        bench.object = 0.034;
        bench.run(0.6);
        resume();
        bench.press(6, -1, 0.02);
        assertThat(bench.gripperGoal).isCloseTo(0.032, within(0.0011));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.008, 0.03, 0.04})
    void aFalseOpeningLoosensNothing(double reported) {
        bench.press(6, -1, 0.6);
        for (Command mode : List.of(Command.ARM, Command.STOP)) {
            bench.command(mode);
            bench.run(0.3);
            bench.report = state -> state.withGripper(Side.LEFT, reported);
            bench.run(0.1);
            bench.report = state -> state;
        }
        resume();
        bench.press(6, -1, 0.04);
        assertThat(bench.gripperGoal).isZero();
    }

    private void pull(double fraction) {
        bench.trigger = fraction;
        bench.run(0.1);
    }

    private void resume() {
        bench.reports = true;
        bench.run(0.1);
        bench.teleoperator.accept(new Event.VideoStatus(true));
        if (bench.status().mode() == Mode.NONE) {
            bench.command(Command.EMERGENCY_RELEASE);
            bench.command(Command.ARM);
        }
        bench.run(0.3);
        assertThat(bench.status().mode()).isEqualTo(Mode.ARM);
    }
}

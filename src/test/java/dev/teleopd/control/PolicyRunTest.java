package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.control.device.Leaders;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PolicyRunTest {
    private static final double PERIOD = 1.0 / 30;
    private static final Vec3 ALONG = new Vec3(0.1, 0, 0);

    private final ControlBench bench = new ControlBench();

    PolicyRunTest() {
        bench.hands = null;
        bench.deliver(new PolicyRun.Checked(Optional.empty()));
    }

    @Test
    void eachStageIsTheOperatorsChoice() {
        assertThat(bench.command(Command.POLICY_RUN)).anyMatch(text -> text.contains("starts from the start pose"));
        bench.assertStill(0.3);
        bench.command(Command.POLICY_HOME);
        assertThat(stage()).isEqualTo(PolicyRun.Stage.HOMING);
        bench.run(2);
        assertThat(stage()).isEqualTo(PolicyRun.Stage.READY);
        assertThat(bench.sent).doesNotContain(RobotCommand.Signal.RESET);
        bench.assertStill(0.5);
        bench.command(Command.POLICY_RUN);
        assertThat(bench.mode()).isEqualTo(Mode.POLICY);
        bench.command(Command.STOP);
        assertThat(bench.command(Command.POLICY_RUN)).anyMatch(text -> text.startsWith("Refused"));
    }

    @Test
    void aPolicyThatDoesNotFitMovesNothing() {
        bench.deliver(new PolicyRun.Checked(Optional.of("It needs a tail")));
        assertThat(bench.command(Command.POLICY_HOME)).contains("Refused: It needs a tail");
        bench.assertStill(0.3);
    }

    @Test
    void aPreviewMovesNothing() {
        bench.command(Command.PREVIEW_ON);
        bench.deliver(chunk(bench.clock.seconds(), time -> Pose.at(0.5, 0.3, 1), 0.3));
        assertThat(bench.teleoperator.status().policy().preview()).hasSize(16);
        bench.assertStill(1);
    }

    @Test
    void withSlowInferenceTheGoalNeitherPausesNorLeaps() {
        start();
        Pose from = bench.left();
        double zero = bench.clock.seconds();
        Random noise = new Random(1);
        List<Double> speeds = new ArrayList<>();
        for (int turn = 0; turn < 14; turn++) {
            // Each answer disagrees with the last by some millimetres, as a real policy's do.
            Vec3 off = Vec3.Z.times(0.004 * noise.nextGaussian());
            PolicyRun.Chunk chunk = chunk(
                    bench.clock.seconds(),
                    time -> from.moved(ALONG.times(time - zero).plus(off), Vec3.ZERO),
                    0);
            for (int tick = 0; tick < 20; tick++) {
                Pose before = bench.left();
                bench.run(ControlBench.TICK);
                speeds.add(bench.left().distanceTo(before) / ControlBench.TICK);
            }
            bench.deliver(chunk);
        }
        assertThat(speeds.subList(22, speeds.size()))
                .allSatisfy(speed -> assertThat(speed).isBetween(0.07, 0.3));
        assertThat(bench.left().position().x()).isCloseTo(from.position().x() + 0.28, within(0.005));
    }

    @Test
    void aDryBufferHoldsTheArmsAndStopsTheBase() {
        start();
        Pose from = bench.left();
        bench.deliver(chunk(bench.clock.seconds(), time -> from, 0.3));
        bench.run(0.3);
        assertThat(bench.base().linear()).isCloseTo(0.3, within(1e-9));
        bench.run(0.25);
        bench.assertStill(1);
        assertThat(bench.mode()).isEqualTo(Mode.POLICY);
    }

    @Test
    void aBaseFollowsPositionsWhereVelocitiesAreZero() {
        start();
        Setpoint there = new Setpoint(
                Map.of(),
                Map.of(),
                Optional.empty(),
                Optional.of(RobotCommand.Base.ZERO),
                Optional.of(new Pose2d(0.5, 0, 0)));
        bench.deliver(new PolicyRun.Chunk(request(), bench.clock.seconds(), new Trajectory(10, List.of(there))));
        bench.run(6);
        assertThat(bench.teleoperator.status().sent().place().orElseThrow().x()).isCloseTo(0.49, within(0.015));
    }

    static Stream<Named<Consumer<ControlBench>>> takeovers() {
        Leaders.Lead grip = new Leaders.Lead(Optional.of(Pose.at(1, 2, 3)), CombinedInput.Axes.BASE, 1, 1);
        return Stream.of(
                Named.of("key", bench -> bench.command(Command.TAKE_OVER)),
                Named.of("arm mode", bench -> bench.command(Command.ARM)),
                Named.of("the gripper's own pedal, pressed and let go", bench -> {
                    for (double pressed : new double[] {0.3, 0.7, 1, 0.6, 0}) {
                        bench.press(pressed, 0, 0, 0);
                    }
                }),
                Named.of("grip", bench -> {
                    for (int i = 0; i < 2; i++) {
                        bench.deliver(new Leaders.Reading(bench.clock.seconds(), Map.of(Side.LEFT, grip)));
                        bench.run(0.03);
                    }
                }));
    }

    @ParameterizedTest
    @MethodSource("takeovers")
    void takingOverGivesUpTheMoveAndTheGrippersHold(Consumer<ControlBench> takeOver) {
        start();
        bench.robotSpeed = 0.05;
        Pose from = bench.left();
        double zero = bench.clock.seconds();
        bench.deliver(chunk(zero, time -> from.moved(ALONG.times(time - zero), Vec3.ZERO), 0.2));
        bench.run(0.4);
        Pose tool = bench.tools.get(Side.LEFT);
        assertThat(bench.left().distanceTo(tool)).isGreaterThan(0.015);
        PolicyRun.Chunk late = chunk(bench.clock.seconds(), time -> Pose.at(0.6, 0.3, 1), 0.2);

        takeOver.accept(bench);
        assertThat(bench.mode()).isEqualTo(Mode.ARM);
        assertThat(bench.base()).isEqualTo(RobotCommand.Base.ZERO);
        bench.run(0.2);
        assertThat(bench.left().distanceTo(tool)).isLessThan(0.005);
        assertThat(bench.gripper(Side.LEFT)).isCloseTo(0.011, within(1e-9));

        Pose held = bench.left();
        bench.command(Command.POLICY_RUN);
        bench.deliver(late);
        bench.run(0.5);
        assertThat(bench.mode()).isEqualTo(Mode.POLICY);
        assertThat(bench.left()).isEqualTo(held);
    }

    @Test
    void anEmergencyStopEndsItAndItsReleaseStartsNothing() {
        start();
        bench.robotSpeed = 0.05;
        Pose from = bench.left();
        double zero = bench.clock.seconds();
        bench.deliver(chunk(zero, time -> from.moved(ALONG.times(time - zero), Vec3.ZERO), 0.2));
        bench.run(0.4);
        assertThat(bench.base()).isNotEqualTo(RobotCommand.Base.ZERO);
        PolicyRun.Chunk late = chunk(bench.clock.seconds(), time -> Pose.at(0.6, 0.3, 1), 0.2);
        bench.assertEmergencyStops();
        bench.deliver(late);
        assertThat(bench.command(Command.POLICY_RUN)).anyMatch(text -> text.startsWith("Refused"));
        bench.assertStill(0.5);
        assertThat(stage()).isEqualTo(PolicyRun.Stage.IDLE);
    }

    @Test
    void aPedalPicksTheGripperUpWhereItIs() {
        start();
        Pose from = bench.left();
        bench.deliver(chunk(bench.clock.seconds(), time -> from, 0));
        bench.run(0.4);
        bench.command(Command.TAKE_OVER);
        bench.press(0.5, 0, 0, 0);
        assertThat(bench.gripper(Side.LEFT)).isCloseTo(0.011, within(1e-9));
        bench.press(1, 0, 0, 0);
        bench.press(0, 0, 0, 0);
        assertThat(bench.gripper(Side.LEFT)).isCloseTo(0.055, within(1e-9));
    }

    @Test
    void aFailingPolicyDisengagesItselfButNotAnOperator() {
        start();
        bench.deliver(new PolicyRun.Checked(Optional.of("It is dead")));
        assertThat(bench.teleoperator.status().stopReason()).contains("It is dead");
        bench.deliver(new PolicyRun.Checked(Optional.empty()));
        start();
        bench.command(Command.TAKE_OVER);
        bench.deliver(new PolicyRun.Checked(Optional.of("It is dead")));
        assertThat(bench.mode()).isEqualTo(Mode.ARM);
        assertThat(bench.command(Command.POLICY_RUN)).contains("Refused: It is dead");
    }

    @Property(tries = 60, seed = "7")
    void noSequenceOfStartsTakeoversAndStopsMakesAGoalJump(@ForAll long seed) {
        new PolicyRunTest().wander(new Random(seed));
    }

    private void wander(Random random) {
        List<Command> commands = List.of(
                Command.POLICY_RUN,
                Command.POLICY_RUN,
                Command.POLICY_RUN,
                Command.TAKE_OVER,
                Command.TAKE_OVER,
                Command.ARM,
                Command.BASE,
                Command.STOP,
                Command.MOTION,
                Command.PREVIEW_ON,
                Command.DONE);
        start();
        bench.robotSpeed = 0.3 + random.nextDouble();
        Map<Side, Double> movedAt = new EnumMap<>(Side.class);
        bench.observer = command -> {
            if (command instanceof RobotCommand.Goal goal) {
                Pose next = goal.goal().baseFromTool();
                // After a pause the goal starts from the arm, which may have been left up to a centimetre from it.
                boolean resumes =
                        bench.clock.seconds() - movedAt.getOrDefault(goal.side(), 0.0) > 1.5 * ControlBench.TICK;
                assertThat(Stream.of(bench.goals.get(goal.side()), bench.tools.get(goal.side()))
                                .limit(resumes ? 2 : 1))
                        .anyMatch(from -> from.isNear(next, ControlBench.TICK + 1e-6, 4 * ControlBench.TICK + 1e-6));
                movedAt.put(goal.side(), bench.clock.seconds());
            }
        };
        for (int turn = 0; turn < 50; turn++) {
            Pose anywhere = Pose.at(0.3, 0.3, 0.9).moved(randomVector(random).times(0.4), randomVector(random));
            Mode before = bench.mode();
            Pose goal = bench.left();
            bench.deliver(
                    chunk(bench.clock.seconds() - 0.3 * random.nextDouble(), time -> anywhere, random.nextGaussian()));
            bench.deliver(new MotionPlayer.Request(
                    "any", Optional.of(chunk(0, time -> anywhere, 0.1).actions()), answer -> {}));
            if (random.nextBoolean()) {
                bench.command(commands.get(random.nextInt(commands.size())));
            }
            bench.run(0.3 * random.nextDouble());
            if (before == Mode.POLICY && bench.mode() == Mode.ARM) {
                assertThat(bench.left().distanceTo(goal)).isLessThan(0.002);
                assertThat(bench.base()).isEqualTo(RobotCommand.Base.ZERO);
            }
            if (stage() == PolicyRun.Stage.IDLE && random.nextInt(3) == 0) {
                start();
            }
        }
    }

    private static Vec3 randomVector(Random random) {
        return new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    }

    private void start() {
        bench.command(Command.POLICY_HOME);
        while (bench.mode() == Mode.HOMING) {
            bench.run(0.1);
        }
        bench.command(Command.POLICY_RUN);
    }

    private PolicyRun.Stage stage() {
        return bench.teleoperator.status().policy().stage();
    }

    private int request() {
        return bench.teleoperator.status().policy().request();
    }

    /** Sixteen steps of the left arm, with its gripper a fifth open. */
    private PolicyRun.Chunk chunk(double startsAt, DoubleFunction<Pose> path, double baseSpeed) {
        return new PolicyRun.Chunk(
                request(),
                startsAt,
                new Trajectory(
                        PERIOD,
                        IntStream.range(0, 16)
                                .mapToObj(step -> new Setpoint(
                                        Map.of(Side.LEFT, path.apply(startsAt + step * PERIOD)),
                                        Map.of(Side.LEFT, 0.011),
                                        Optional.empty(),
                                        Optional.of(new RobotCommand.Base(baseSpeed, 0)),
                                        Optional.empty()))
                                .toList()));
    }
}

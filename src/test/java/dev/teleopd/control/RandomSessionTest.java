package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.device.Leaders;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.sim.Flaw;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Random commands, inputs, silences and faults, with the limits checked on every command that leaves. */
class RandomSessionTest {
    private static final double SLACK = 1e-6;
    /** The simulator's, with its friction and a block in the gripper. */
    private static final double MAX_SAG = 0.035;

    @Property(seed = "7", tries = 60, shrinking = ShrinkingMode.OFF)
    void noGoalBreaksALimitAndTheBaseIsZeroOutsideBaseMode(@ForAll long seed) {
        runSession(new ControlBench(), 0, new Random(seed));
    }

    @Property(seed = "11", tries = 15, shrinking = ShrinkingMode.OFF)
    void norOnARobotThatSagsLagsSticksAndLies(@ForAll long seed) {
        ControlBench bench = new ControlBench(EnumSet.allOf(Flaw.class));
        runSession(bench, MAX_SAG, new Random(seed));

        bench.robotSpeed = 1;
        bench.robotReports = true;
        bench.pedals = null;
        bench.jog = null;
        bench.command(Command.EMERGENCY_RELEASE);
        bench.run(3);
        Map<Side, Pose> rest = Map.copyOf(bench.tools);
        for (int round = 0; round < 4; round++) {
            bench.command(Command.ARM);
            bench.run(0.4);
            bench.command(Command.STOP);
            bench.run(0.4);
        }
        rest.forEach((side, tool) -> ControlBench.assertNear(bench.tools.get(side), tool, 0.001));
    }

    private static void runSession(ControlBench bench, double sag, Random random) {
        Referee referee = new Referee(bench, sag);
        bench.observer = referee::check;
        bench.command(Command.ARM);
        for (int i = 0; i < 150; i++) {
            act(bench, random);
            for (int ticks = random.nextInt(25); ticks >= 0; ticks--) {
                Status status = bench.teleoperator.status();
                assertThat(status.mode() == Mode.BASE || referee.base.equals(RobotCommand.Base.ZERO))
                        .isTrue();
                assertThat(!status.emergencyStop() || status.mode() == Mode.NONE)
                        .isTrue();
                referee.watch(status);
                bench.run(ControlBench.TICK);
            }
        }
        assertThat(bench.all(RobotCommand.Goal.class))
                .as("the session moved something")
                .isNotEmpty();
    }

    private static void act(ControlBench bench, Random random) {
        switch (random.nextInt(20)) {
            case 0, 1 -> bench.command(List.of(Command.values()).get(random.nextInt(Command.values().length)));
            case 2, 3 -> {
                bench.robotReports = true;
                bench.command(Command.EMERGENCY_RELEASE);
                bench.command(random.nextBoolean() ? Command.ARM : Command.BASE);
            }
            case 4, 5 -> bench.press(pedal(random), pedal(random), pedal(random), pedal(random));
            case 6, 7 ->
                bench.jog = random.doubles(ControlBench.axis(0, 0).length, -2, 2)
                        .map(value -> random.nextInt(3) == 0 ? value : 0)
                        .toArray();
            case 8 ->
                bench.deliver(new Leaders.Reading(
                        bench.clock.seconds(),
                        Map.of(
                                Side.LEFT,
                                new Leaders.Lead(
                                        Optional.of(Pose.IDENTITY.moved(vector(random, 0.2), vector(random, 1))),
                                        random.nextBoolean() ? CombinedInput.Axes.OWN : CombinedInput.Axes.BASE,
                                        0,
                                        pedal(random)))));
            case 9, 10, 11, 12 -> {
                Map<Side, Pose> hands = bench.hands == null ? new EnumMap<>(Side.class) : bench.hands;
                Side side = random.nextBoolean() ? Side.LEFT : Side.RIGHT;
                double size = random.nextInt(5) == 0 ? 0.25 : 0.05;
                Pose moved = hands.getOrDefault(side, ControlBench.LEFT_HAND)
                        .moved(vector(random, size), vector(random, 6 * size));
                hands.put(side, moved.position().z() > 0.25 ? moved : ControlBench.RIGHT_HAND);
                bench.hands = hands;
            }
            case 13 -> bench.hands = null;
            case 14 -> bench.pedals = null;
            case 15 -> bench.jog = null;
            case 16 -> bench.robotReports = random.nextInt(3) > 0;
            case 17 -> bench.robotSpeed = List.of(0.0, 0.1, 0.5, 1.0).get(random.nextInt(4));
            case 18 ->
                bench.deliver(random.nextBoolean() ? new Event.RobotFailed("fault") : new Event.SeatChanged("left"));
            default -> bench.clock.advance(random.nextDouble(0.4));
        }
    }

    private static double pedal(Random random) {
        return random.nextBoolean() ? 0 : random.nextDouble(-0.2, 1.2);
    }

    private static Vec3 vector(Random random, double size) {
        return Vec3.of(random.doubles(3, -size, size).toArray(), 0);
    }

    /** Knows the limits as figures of its own, and sees only what the robot and the page see. */
    private static final class Referee {
        private final ControlBench bench;
        private final double sag;
        private final Map<Side, Double> leadAtStop = new EnumMap<>(Side.class);
        private final Map<Side, Double> sentAt = new EnumMap<>(Side.class);
        private RobotCommand.Base base = RobotCommand.Base.ZERO;

        Referee(ControlBench bench, double sag) {
            this.bench = bench;
            this.sag = sag;
        }

        void watch(Status status) {
            bench.tools.forEach((side, tool) -> {
                if (status.mode() != Mode.NONE) {
                    leadAtStop.put(side, tool.distanceTo(bench.goals.get(side)));
                }
                if (status.measuredAt() == status.at()) {
                    assertThat(status.measured().tool(side).orElseThrow().distanceTo(tool))
                            .as("a false report is not believed")
                            .isLessThan(0.06);
                }
            });
        }

        void check(RobotCommand command) {
            if (command instanceof RobotCommand.Base velocity) {
                base = velocity;
                assertThat(Math.max(Math.abs(velocity.linear()), Math.abs(velocity.angular())))
                        .isLessThanOrEqualTo(1);
            } else if (command instanceof RobotCommand.Grip grip) {
                assertThat(grip.opening()).isBetween(0.0, 0.055);
            } else if (command instanceof RobotCommand.Goal goal) {
                checkGoal(goal.side(), goal.goal().baseFromTool());
            }
        }

        private void checkGoal(Side side, Pose goal) {
            Status status = bench.teleoperator.status();
            assertThat(status.robotProblem()).isEmpty();
            Pose measured = status.arms().get(side).measured().orElseThrow();
            Pose previous = bench.goals.get(side);
            assertThat(Astra.PROFILE
                            .arm(side)
                            .workspace()
                            .clamp(goal.position())
                            .distanceTo(goal.position()))
                    .isLessThan(SLACK);
            assertThat(goal.distanceTo(measured)).isLessThan(0.15 + sag + SLACK);

            double seconds = Math.min(0.05, bench.clock.seconds() - sentAt.getOrDefault(side, 0.0));
            double speed = status.mode() == Mode.HOMING && sag == 0 ? 0.3 : 1;
            sentAt.put(side, bench.clock.seconds());
            // A motion goes on from the last goal, or starts where the arm is.
            assertThat(goal.isNear(previous, speed * seconds + SLACK, 4 * seconds + SLACK)
                            || goal.isNear(measured, speed * seconds + sag + SLACK, 4 * seconds + sag + SLACK))
                    .as("%s after %s s in %s", goal, seconds, status.mode())
                    .isTrue();
            if (status.mode() == Mode.NONE) {
                assertThat(goal.distanceTo(measured))
                        .as("a stop only takes the goal back")
                        .isLessThanOrEqualTo(
                                Math.max(leadAtStop.get(side), previous.distanceTo(measured)) + sag + 0.003);
            }
        }
    }
}

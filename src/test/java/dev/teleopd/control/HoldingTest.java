package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** An arm that rests off its goal: by 22 mm at a stiffness of 12. */
@ParameterizedClass(name = "joints {0}, stiffness {1}")
@CsvSource({"true, 12", "false, 12", "true, 5", "true, 60"})
class HoldingTest {
    private static final double MM = 0.001;

    @Parameter(0)
    boolean takesJoints;

    @Parameter(1)
    double stiffness;

    private SoftArmBench bench;

    @BeforeEach
    void connect() {
        bench = new SoftArmBench(takesJoints, stiffness);
    }

    @Test
    void engagingWithATremblingHandSendsNothing() {
        bench.command(Command.ARM);
        for (int i = 0; i < 10; i++) {
            bench.lead(Vec3.Z.times(i % 2 == 0 ? MM : -MM), 0.05);
        }
        assertThat(bench.sent).allMatch(RobotCommand.Grip.class::isInstance);
    }

    @Test
    void theFirstMoveDoesNotSagIfTheRobotReportsItsTargets() {
        bench.reportsTargets = true;
        bench.run(0.1);
        Vec3 start = bench.watch();
        bench.engageAndMove();
        assertThat(bench.greatest(tool -> Math.abs(tool.z() - start.z()))).isLessThan(MM);
        assertThat(bench.tool().y() - start.y()).isCloseTo(10 * MM, within(2 * MM));
    }

    @Test
    void withoutThemItsSagIsCaught() {
        Vec3 start = bench.watch();
        double sag = sag();
        bench.engageAndMove();
        assertThat(bench.greatest(tool -> start.z() - tool.z())).isLessThan(0.7 * sag);
        assertThat(bench.tool().z()).isCloseTo(start.z(), within(MM));
    }

    @Test
    void aStopDoesNotCutThatShort() {
        Vec3 start = bench.tool();
        bench.command(Command.ARM);
        bench.press(1, 1, 0.1);
        bench.command(Command.STOP);
        bench.run(2.5);
        assertThat(bench.tool().z()).isCloseTo(start.z(), within(1.5 * MM));
    }

    @Test
    void noEndOfAMoveThatFindsItAtRestMovesIt() {
        bench.engageAndMove();
        int round = 0;
        for (Map.Entry<String, Consumer<SoftArmBench>> end : ends().entrySet()) {
            // Far enough for the sag to change.
            bench.lead(Vec3.X.times(round++ % 2 == 0 ? -0.08 : 0.08), 0.5);
            bench.run(1.5);
            Vec3 rest = bench.watch();
            end.getValue().accept(bench);
            bench.run(0.7);
            resume();
            bench.run(0.3);
            assertThat(bench.greatest(rest::distanceTo)).as(end.getKey()).isLessThan(MM);
        }
    }

    @Test
    void anEndThatFindsItMovingGivesUpTheRestAndKeepsTheSag() {
        bench.engageAndMove();
        int round = 0;
        for (Map.Entry<String, Consumer<SoftArmBench>> end : ends().entrySet()) {
            if (end.getKey().equals("a gap in the reports")) {
                continue;
            }
            bench.lead(Vec3.Y.times(round++ % 2 == 0 ? 0.1 : -0.1), 0.5);
            Vec3 then = bench.watch();
            double lead = Math.abs(goal().y() - then.y());
            end.getValue().accept(bench);
            bench.run(1.5);
            assertThat(Math.abs(bench.tool().y() - then.y())).as(end.getKey()).isLessThan(Math.max(lead / 2, 12 * MM));
            assertThat(bench.tool().z()).as(end.getKey()).isCloseTo(then.z(), within(2 * MM));
            resume();
        }
    }

    @Test
    void aStopWhileItLiftsANewLoadDoesNotLetItSink() {
        bench.engageAndMove();
        bench.jog = ControlBench.axis(2, 0.25);
        bench.run(0.1);
        bench.arm.kilograms = 0.1;
        bench.run(1);
        double height = bench.tool().z();
        bench.command(Command.STOP);
        bench.run(2.5);
        assertThat(bench.tool().z()).isCloseTo(height, within(3 * MM));
    }

    @Test
    void upIsUpWhetherALoadCameWhileEngagedOrWhileStopped() {
        bench.engageAndMove();
        for (boolean whileStopped : new boolean[] {false, true}) {
            bench.command(whileStopped ? Command.STOP : Command.ARM);
            bench.run(0.1);
            bench.arm.kilograms += 0.1;
            bench.run(1.5);
            Vec3 start = bench.watch();
            bench.command(Command.STOP);
            bench.run(0.3);
            bench.command(Command.ARM);
            bench.press(2, 0.25, 1);
            bench.run(1.5);
            assertThat(bench.greatest(tool -> start.z() - tool.z())).isLessThan(MM);
            assertThat(bench.tool().z() - start.z()).isGreaterThan(30 * MM);
        }
    }

    @Test
    void aReleasedKeyPressesNoMoreAndNothingWindsUp() {
        bench.engageAndMove();
        double wall = bench.tool().y() + 0.03;
        bench.arm.obstacle = point -> new Vec3(point.x(), Math.min(point.y(), wall), point.z());
        double height = bench.tool().z();
        for (int round = 0; round < 3; round++) {
            bench.press(1, 1, 0.8);
            double pressing = bench.arm.newtonsOnObstacle();
            assertThat(goal().y() - wall).isBetween(15 * MM, 35 * MM);
            bench.run(0.28);
            assertThat(goal().y() - wall).isLessThan(3 * MM);
            bench.run(0.5);
            assertThat(bench.arm.newtonsOnObstacle()).isLessThan(0.15 * pressing);
            assertThat(bench.tool().distanceTo(new Vec3(bench.tool().x(), wall, height)))
                    .isLessThan(3 * MM);
        }
    }

    @Test
    void aHandMayPressOnTheTableUntilItClutches() {
        bench.engageAndMove();
        double table = bench.tool().z() - 0.02;
        bench.arm.obstacle = point -> new Vec3(point.x(), point.y(), Math.max(point.z(), table));
        bench.lead(Vec3.Z.times(-0.06), 0.6);
        bench.run(3);
        double pressing = bench.arm.newtonsOnObstacle();
        assertThat(pressing).isGreaterThan(1);
        bench.hand = null;
        bench.run(1.5);
        assertThat(bench.arm.newtonsOnObstacle()).isLessThan(0.15 * pressing);
        assertThat(bench.tool().z()).isCloseTo(table, within(2 * MM));
    }

    @Test
    void anArmThatSlidAlongAWallPressesNoMoreEither() {
        bench.engageAndMove();
        double wall = bench.tool().y() + 0.01;
        bench.arm.obstacle = point -> new Vec3(point.x(), Math.min(point.y(), wall), point.z());
        bench.arm.gravity = 0;
        bench.run(1.5);
        for (boolean diagonally : new boolean[] {false, true}) {
            bench.command(Command.ARM);
            bench.lead(new Vec3(diagonally ? 0.05 : 0, 0.05, 0), 0.3);
            bench.lead(Vec3.X.times(diagonally ? 0 : -0.06), 0.6);
            bench.command(Command.STOP);
            bench.run(1);
            assertThat(goal().y() - wall).isLessThan(4 * MM);
        }
    }

    @Test
    void anArmThatWasMovedByHandStartsFromWhereItIs() {
        bench.engageAndMove();
        bench.command(Command.STOP);
        bench.run(0.5);
        bench.sent.clear();
        for (int i = 0; i < 50; i++) {
            bench.arm.targets[0] += 0.008;
            bench.arm.targets[2] += 0.004;
            bench.run(0.02);
        }
        bench.run(1);
        assertThat(bench.sent).isEmpty();
        Vec3 moved = bench.watch();
        bench.command(Command.ARM);
        bench.lead(Vec3.ZERO, 0.3);
        assertThat(bench.greatest(moved::distanceTo)).isLessThan(MM);
        bench.lead(Vec3.Y.times(0.01), 0.2);
        bench.run(2.5);
        assertThat(bench.tool().distanceTo(moved.plus(Vec3.Y.times(0.01)))).isLessThan(4 * MM);
    }

    @Test
    void soDoesOneThatWasLoweredStraightDown() {
        bench.engageAndMove();
        bench.command(Command.STOP);
        bench.run(0.5);
        for (int i = 0; i < 30; i++) {
            Pose lower = Pose.at(0, 0, -MM).times(bench.arm.chain.forward(bench.arm.targets));
            bench.arm.targets = bench.arm.chain.inverse(lower, bench.arm.targets);
            bench.run(0.02);
        }
        bench.run(1);
        double height = bench.watch().z();
        bench.engageAndMove();
        assertThat(bench.greatest(tool -> Math.abs(tool.z() - height))).isLessThan(4 * MM);
    }

    @Test
    void homingArrivesDespiteSagAndFrictionButNotWhenBlocked() {
        bench.arm.friction = 0.05;
        for (int again = 0; again < 2; again++) {
            bench.texts.clear();
            bench.command(Command.RESET);
            bench.run(3);
            assertThat(bench.texts).contains("Reset event");
        }
        bench.command(Command.ARM);
        bench.press(2, 1, 0.35);
        bench.run(1);
        bench.arm.frozen = true;
        bench.command(Command.RESET);
        bench.run(20.1);
        assertThat(bench.texts).last().asString().startsWith("Stopped: Homing took over 20 s: the left arm is");
    }

    @Test
    void aPolicyAndAMotionStartAndEndWithoutSag() {
        bench.teleoperator.accept(new PolicyRun.Checked(Optional.empty()));
        bench.command(Command.POLICY_HOME);
        bench.run(4);
        Vec3 home = bench.watch();
        Pose goal = bench.status().sent().tools().get(Side.LEFT);
        Trajectory stay = new Trajectory(0.5, List.of(Setpoint.ofTools(Map.of(Side.LEFT, goal))));
        bench.command(Command.POLICY_RUN);
        bench.teleoperator.accept(new PolicyRun.Chunk(bench.status().policy().request(), bench.clock.seconds(), stay));
        bench.run(1);
        bench.command(Command.TAKE_OVER);
        bench.run(0.5);
        bench.command(Command.MOTION);
        bench.teleoperator.accept(new MotionPlayer.Request("stay", Optional.of(stay), answer -> {}));
        bench.run(2);
        assertThat(bench.texts).contains("Motion: stay has finished", "Motion: at default");
        assertThat(bench.greatest(home::distanceTo)).isLessThan(MM);
    }

    private static Map<String, Consumer<SoftArmBench>> ends() {
        Map<String, Consumer<SoftArmBench>> ends = new LinkedHashMap<>();
        ends.put("a stop", bench -> bench.command(Command.STOP));
        ends.put("an emergency stop", bench -> bench.command(Command.EMERGENCY_STOP));
        ends.put("a lost link", bench -> bench.teleoperator.accept(new Event.SeatChanged("The link closed")));
        ends.put("a clutch", bench -> bench.hand = null);
        ends.put("another mode", bench -> bench.command(Command.MOTION));
        ends.put("a gap in the reports", bench -> bench.reports = false);
        return ends;
    }

    private void resume() {
        bench.reports = true;
        bench.run(0.04);
        bench.command(Command.EMERGENCY_RELEASE);
        bench.command(Command.ARM);
        bench.run(0.3);
        assertThat(bench.status().mode()).isEqualTo(Mode.ARM);
    }

    /** Where the robot's targets put the tool. */
    private Vec3 goal() {
        return bench.arm.chain.forward(bench.arm.targets).position();
    }

    private double sag() {
        return goal().z() - bench.tool().z();
    }
}

package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FalseReportTest {
    private final SoftArmBench bench = new SoftArmBench(true, 12);

    FalseReportTest() {
        bench.engageAndMove();
        bench.sent.clear();
    }

    static Stream<Named<UnaryOperator<RobotState>>> lies() {
        return Stream.of(
                Named.of("zeros", FalseReportTest::zeros),
                Named.of("one joint's sign", state -> withJoint(state, "wrist_flex", -0.8)),
                Named.of("a roll, which hardly moves the tool", state -> withJoint(state, "wrist_roll", 2)),
                Named.of("a whole turn", state -> withJoint(state, "wrist_roll", 2 * Math.PI)),
                Named.of("a huge number", state -> withJoint(state, "elbow_flex", 1e300)),
                Named.of("a closed gripper", state -> state.withGripper(Side.LEFT, 0)));
    }

    @ParameterizedTest
    @MethodSource("lies")
    void aFewInARowAreCountedAndNothingFollowsThem(UnaryOperator<RobotState> lie) {
        RobotState before = bench.status().measured();
        bench.report = lie;
        bench.run(0.1);
        assertThat(bench.status().measured()).isSameAs(before);
        bench.report = state -> state;
        bench.run(1);
        assertThat(bench.falseReports).isEqualTo(5);
        assertThat(bench.sent).isEmpty();
        assertThat(bench.status().mode()).isEqualTo(Mode.ARM);
    }

    @Test
    void oneAfterAGapOrAtAStopMovesNothingEither() {
        bench.reports = false;
        bench.run(0.4);
        bench.reports = true;
        bench.report = FalseReportTest::zeros;
        bench.run(0.02);
        bench.command(Command.STOP);
        bench.command(Command.ARM);
        bench.report = state -> state;
        Vec3 rest = bench.watch();
        bench.lead(Vec3.ZERO, 0.5);
        assertThat(bench.greatest(rest::distanceTo)).isLessThan(0.001);
    }

    @Test
    void norDoesOneThatIsTooSmallToLeapAtTheFirstKey() {
        bench.command(Command.STOP);
        bench.run(0.5);
        bench.command(Command.ARM);
        Vec3 rest = bench.watch();
        bench.report = state -> withJoint(state, "shoulder_pan", 0.04);
        bench.run(0.1);
        bench.press(1, 0.05, 0.04);
        bench.report = state -> state;
        bench.run(1);
        assertThat(bench.falseReports).isZero();
        assertThat(bench.greatest(rest::distanceTo)).isLessThan(0.001);
    }

    @Test
    void aGapInTheMiddleOfAMoveTeachesNoOffset() {
        bench.lead(Vec3.Y.times(0.05), 0.12);
        bench.reports = false;
        bench.lead(Vec3.Y.times(0.2), 0.5);
        bench.run(1);
        bench.reports = true;
        bench.hand = null;
        bench.run(1);
        Vec3 rest = bench.watch();
        bench.command(Command.ARM);
        bench.press(0, -0.05, 0.04);
        bench.run(2);
        assertThat(bench.greatest(rest::distanceTo)).isLessThan(0.004);
    }

    @Test
    void odometryThatIsRenewedOnceASecondHasNotLeapt() {
        OdometryFilter filter = new OdometryFilter();
        for (int i = 0; i <= 200; i++) {
            double x = 0.5 * Math.floorDiv(i, 50);
            RobotState report = RobotState.EMPTY.withBase(0.5, 0, x, 0, 0);
            assertThat(filter.continued(report, Optional.empty(), 0.02 * i).base())
                    .isEqualTo(report.base());
        }
    }

    @Test
    void frequentOnesDisengageUntilTheyCease() {
        for (int i = 0; i < 10; i++) {
            bench.report = FalseReportTest::zeros;
            bench.run(0.02);
            bench.report = state -> state;
            bench.run(0.08);
        }
        assertThat(bench.status().stopReason().orElseThrow())
                .startsWith("The robot's reports are often false: the left arm leapt by 0.");
        bench.command(Command.ARM);
        assertThat(bench.texts).last().asString().startsWith("Refused: The robot's reports are often false");
        assertThat(bench.sent).isEmpty();
        bench.run(2);
        assertThat(bench.status().robotProblem()).isEmpty();
    }

    @Test
    void nothingButUnusableOnesIsNamedAsTheReason() {
        bench.reports = false;
        for (int i = 0; i < 30; i++) {
            bench.teleoperator.accept(new Event.RobotMisreported("joints.elbow must be a finite number"));
            bench.run(0.02);
        }
        assertThat(bench.status().stopReason())
                .contains("The robot's reports are false: joints.elbow must be a finite number");
        assertThat(bench.falseReports).isEqualTo(30);
    }

    @Test
    void aLeapThatPersistsDisengagesAndTheNextMoveStartsFromTheNewPlace() {
        bench.arm.place(new double[] {1, -0.3, -0.2, 0.8, 0});
        bench.run(1);
        assertThat(bench.status().stopReason().orElseThrow()).startsWith("The robot reports another place");
        assertThat(bench.sent).isEmpty();
        Vec3 place = bench.watch();
        bench.engageAndMove();
        assertThat(bench.greatest(place::distanceTo)).isLessThan(0.016);
    }

    @Test
    void anArmThatSpringsToItsGoalHasNotLeapt() {
        ControlBench ideal = new ControlBench();
        ideal.command(Command.ARM);
        ideal.robotSpeed = 0;
        ideal.glide(Pose.at(0.14, 0, 0));
        ideal.robotSpeed = 100;
        ideal.run(0.02);
        assertThat(ideal.teleoperator.status().measured().tool(Side.LEFT)).contains(ideal.left());
    }

    @Test
    void aPathGoesOnWhereOdometryResetsOrLeaps() {
        ControlBench ideal = new ControlBench();
        Pose2d truth = new Pose2d(5, 2, 3);
        Pose2d origin = Pose2d.ORIGIN;
        RobotCommand.Base velocity = new RobotCommand.Base(0.4, 0.5);
        for (int i = 0; i < 200; i++) {
            truth = truth.driven(velocity, ControlBench.TICK);
            origin = i == 50 || i == 90 ? truth : origin;
            Pose2d seen = i == 120 ? new Pose2d(-9, 9, 0) : truth.seenFrom(origin);
            ideal.report = state -> state.withBase(
                    velocity.linear(),
                    velocity.angular(),
                    seen.x(),
                    seen.y(),
                    Math.IEEEremainder(seen.yaw(), 2 * Math.PI));
            ideal.run(ControlBench.TICK);
            RobotState.Base base = ideal.teleoperator.status().measured().base().orElseThrow();
            assertThat(Math.hypot(base.x() - truth.x(), base.y() - truth.y())).isLessThan(1e-6);
            assertThat(Math.IEEEremainder(base.yaw() - truth.yaw(), 2 * Math.PI))
                    .isCloseTo(0, within(1e-6));
        }
    }

    private static RobotState zeros(RobotState state) {
        Map<String, Double> joints = new HashMap<>(state.joints());
        joints.replaceAll((name, any) -> 0.0);
        return state.withJoints(joints);
    }

    private static RobotState withJoint(RobotState state, String name, double value) {
        Map<String, Double> joints = new HashMap<>(state.joints());
        joints.put(name, value);
        return state.withJoints(joints);
    }
}

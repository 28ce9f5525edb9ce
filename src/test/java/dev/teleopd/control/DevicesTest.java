package dev.teleopd.control;

import static dev.teleopd.control.ControlBench.assertNear;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.control.device.Handles;
import dev.teleopd.control.device.Leaders;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Queue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Engaging, clutching or changing device never moves the arm. */
class DevicesTest {
    private final ControlBench bench = new ControlBench();
    private final Pose start = bench.left();

    @BeforeEach
    void engage() {
        bench.jog = ControlBench.axis(0, 0);
        bench.run(0.1);
        bench.command(Command.ARM);
        bench.run(0.1);
    }

    @Test
    void aLeaderTakesOverFromTheHandleMovesInBaseAxesAndGivesBack() {
        Pose askew = new Pose(new Vec3(2, 1, 0), Rotation.fromRollPitchYaw(1, 2, 3));
        lead(askew, 1);
        assertNear(bench.left(), start, 1e-4);
        lead(askew.moved(new Vec3(0.05, 0, 0), new Vec3(0, 0, 0.2)), 1);
        Pose moved = start.moved(new Vec3(0.05, 0, 0), new Vec3(0, 0, 0.2));
        assertNear(bench.left(), moved, 1e-4);
        bench.run(1);
        assertNear(bench.left(), moved, 1e-4);
        bench.glide(Pose.at(0, 0, 0.02));
        assertNear(bench.left(), moved.times(Pose.at(0, 0, 0.02)), 0.001);
    }

    @Test
    void aLeaderThatClutchesOrLeapsAnchorsAnew() {
        lead(Pose.IDENTITY, 1);
        lead(Pose.at(0.04, 0, 0), 2);
        lead(Pose.at(0.04, 0.3, 0), 2);
        assertNear(bench.left(), start, 1e-4);
    }

    @Test
    void theHandlesClutchRepositionsTheHand() {
        bench.hands = null;
        Pose hand = ControlBench.LEFT_HAND;
        for (int i = 0; i < 40; i++) {
            hand = hand.times(Pose.at(i < 5 ? 0.01 : 0, 0, 0));
            bench.deliver(new Handles.Reading(Astra.frame(Map.of(Side.LEFT, hand)), OptionalDouble.empty(), i < 7));
            bench.run(0.03);
        }
        assertNear(bench.left(), start, 0.001);
        assertThat(bench.teleoperator.status().arms().get(Side.LEFT).activity()).isEqualTo(Status.Activity.FOLLOWING);
    }

    @Test
    void anArmThatRestsBesideItsGoalDoesNotWalkAway() {
        bench.report = state -> state.withTool(
                Side.LEFT, Pose.at(0.02, 0, 0.01).times(state.tool(Side.LEFT).orElseThrow()));
        bench.hands = null;
        Pose first = null;
        for (int round = 0; round < 6; round++) {
            bench.jog = ControlBench.axis(1, 0);
            bench.run(0.5);
            bench.command(Command.ARM);
            bench.jog = ControlBench.axis(1, 0.25);
            bench.run(0.3);
            bench.jog = ControlBench.axis(1, 0);
            bench.run(1);
            bench.command(Command.STOP);
            first = first == null ? bench.left() : first;
            assertNear(bench.left(), Pose.at(0, 0.015 * round, 0).times(first), 0.001);
        }
    }

    @Test
    void tapsReachARobotThatAnswersLate() {
        Queue<RobotState> late = new ArrayDeque<>();
        bench.report = state -> late.add(state) && late.size() > 30 ? late.remove() : late.element();
        bench.hands = null;
        double[] goals = new double[4];
        for (int tap = 0; tap < goals.length; tap++) {
            bench.jog = ControlBench.axis(1, 0);
            bench.run(0.3);
            bench.jog = ControlBench.axis(1, 0.5);
            bench.run(0.09);
            bench.jog = ControlBench.axis(1, 0);
            bench.run(1.2);
            goals[tap] = bench.left().position().y();
        }
        assertThat(goals[3] - goals[0]).as("the first shows how late").isCloseTo(0.027, within(0.001));
    }

    @Test
    void theHeadSetsOutFromWhereItIs() {
        bench.command(Command.STOP);
        bench.report = state -> state.withHead(0.8, -0.5);
        bench.run(0.1);
        bench.sent.clear();
        bench.command(Command.ARM);
        assertThat(bench.all(RobotCommand.Head.class)).containsExactly(new RobotCommand.Head(0.8, -0.5));
        bench.run(1);
        assertThat(bench.teleoperator.status().sent().head().orElseThrow().pan())
                .isEqualTo(0.8);
        assertThat(bench.tilt()).isCloseTo(1.06, within(1e-9));
    }

    @Test
    void aHandleMovesTheHandInItsOwnAxesWhateverTheToolsAre() {
        Rotation toolFromHand = SoftArmBench.SO101.arm(Side.LEFT).toolFromHand();
        Pose level = new Pose(Vec3.ZERO, toolFromHand.inverse());
        Anchor anchor = new Anchor(
                level,
                toolFromHand,
                new CombinedInput.Leader(this, ControlBench.LEFT_HAND, CombinedInput.Axes.OWN, List.of()));
        assertThat(toolFromHand.angleTo(Rotation.IDENTITY)).isGreaterThan(1);
        assertNear(
                anchor.target(ControlBench.LEFT_HAND.times(Pose.at(0.1, 0.02, 0)), 1),
                Pose.at(0.1, 0.02, 0).times(level),
                1e-9);
    }

    @Test
    void theHeadTurnsWithinItsStopsAndHomingCentresIt() {
        bench.jog = ControlBench.axis(18, 1);
        bench.run(2);
        bench.jog = ControlBench.axis(17, -1);
        bench.run(2);
        assertThat(bench.teleoperator.status().sent().head().orElseThrow())
                .isEqualTo(new RobotCommand.Head(-1.57, 1.57));
        bench.command(Command.RESET);
        bench.run(1);
        List<RobotCommand.Head> aims = bench.all(RobotCommand.Head.class);
        for (int i = 1; i < aims.size(); i++) {
            assertThat(aims.get(i).pan()).isCloseTo(aims.get(i - 1).pan(), within(0.0201));
            assertThat(aims.get(i).tilt()).isCloseTo(aims.get(i - 1).tilt(), within(0.0201));
        }
        assertThat(aims)
                .last()
                .isEqualTo(new RobotCommand.Head(
                        0, Astra.PROFILE.head().orElseThrow().tiltAt(0.8)));
    }

    private void lead(Pose pose, int hold) {
        for (int i = 0; i < 15; i++) {
            bench.deliver(new Leaders.Reading(
                    bench.clock.seconds(),
                    Map.of(Side.LEFT, new Leaders.Lead(Optional.of(pose), CombinedInput.Axes.BASE, hold, 1))));
            bench.run(0.03);
        }
    }
}

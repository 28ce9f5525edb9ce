package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.device.Leaders;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import dev.teleopd.server.protocol.ChannelKind;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.testing.Astra;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A soft SO-101 that follows joint values: a leader's in the browser or on the host, a policy's or a motion's. */
class JointLeaderTest {
    static final Chain CHAIN = SoftArmBench.SO101.arm(Side.LEFT).chain();
    /** As these arms lie on a table: two joints past the URDF's range, and the tool below the workspace. */
    static final double[] FOLDED = {0, -1.81, 1.72, 1.3, 0};

    private static final double[] AWAY = {0.7, 0.1, -0.3, 0.6, 0.9};

    private SoftArmBench bench = bench(SoftArmBench.START);
    private double[] leader;
    private String kind = "so";
    private boolean onHost;
    private int hold;
    private double trigger = 1;
    private double fastest;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theGapClosesGentlyAndThenThereIsNoLag(boolean host) {
        onHost = host;
        leader = AWAY.clone();
        leader[4] -= 0.1;
        run(0.1);
        bench.command(Command.ARM);
        glide(AWAY, 0.1);
        run(0.2);
        assertThat(activity()).isEqualTo(Status.Activity.CLOSING_GAP);
        run(3);
        assertThat(fastest).isBetween(0.1, 0.16);
        assertThat(bench.arm.targets).containsExactly(AWAY);
        assertThat(activity()).isEqualTo(Status.Activity.FOLLOWING);

        for (int tick = 0; tick < 100; tick++) {
            leader[0] -= 0.006;
            leader[3] += 0.004;
            run(0.01);
            assertThat(bench.arm.targets).containsExactly(leader);
            assertThat(bench.status().sent().joints(Side.LEFT)).isEqualTo(list(leader));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"clutch", "leap", "pause"})
    void afterABreakTheGapClosesGentlyAgain(String what) {
        follow(SoftArmBench.START);
        if (what.equals("pause")) {
            leader = null;
            run(0.5);
        }
        hold += what.equals("clutch") ? 1 : 0;
        leader = SoftArmBench.START.clone();
        leader[0] += what.equals("leap") ? 0.8 : 0.25;
        fastest = 0;
        run(3);
        assertThat(fastest).isBetween(0.1, 0.16);
        assertThat(bench.arm.targets).containsExactly(leader);
    }

    @Test
    void oneFalseReadingHardlyMovesIt() {
        follow(SoftArmBench.START);
        Vec3 before = bench.watch();
        leader[1] += 2;
        run(0.01);
        leader[1] -= 2;
        run(1);
        assertThat(bench.greatest(before::distanceTo)).isLessThan(0.001);
    }

    @Test
    void aLeaderThatIsBroughtToTheArmDoesNotPushItAway() {
        leader = SoftArmBench.START.clone();
        leader[0] = 1.2;
        bench.command(Command.ARM);
        run(0.05);
        bench.watch();
        glide(SoftArmBench.START, 0.5);
        run(1);
        // The pan's axis points down, so the far side is +y.
        assertThat(bench.greatest(Vec3::y)).isLessThan(0.001);
    }

    @ParameterizedTest
    @EnumSource(names = {"STOP", "EMERGENCY_STOP"})
    void aStopKeepsTheStandingOffsetAndTheSqueeze(Command stop) {
        bench.object = 0.02;
        trigger = 0.1;
        follow(AWAY);
        Vec3 before = bench.watch();
        for (int round = 0; round < 4; round++) {
            bench.command(stop);
            trigger = 1;
            run(0.5);
            bench.command(Command.EMERGENCY_RELEASE);
            bench.command(Command.ARM);
            run(0.5);
        }
        assertThat(bench.greatest(before::distanceTo)).isLessThan(0.001);
        assertThat(bench.gripperGoal).isCloseTo(0.004, within(1e-9));
    }

    @Test
    void aStopDuringAMoveNeitherRunsOnNorSinks() {
        follow(SoftArmBench.START);
        double[] aside = SoftArmBench.START.clone();
        aside[0] = 0.6;
        glide(aside, 0.5);
        Vec3 stopped = bench.watch();
        double lead = bench.arm.targets[0] - bench.arm.joints[0];
        bench.command(Command.STOP);
        run(2);
        assertThat(0.6 - bench.arm.joints[0]).isGreaterThan(lead / 4);
        assertThat(bench.greatest(tool -> Math.abs(tool.z() - stopped.z()))).isLessThan(0.002);
    }

    @Test
    void aStopGivesUpTheLeadOfABlockedArm() {
        follow(SoftArmBench.START);
        double[] held = bench.arm.targets;
        bench.arm.frozen = true;
        glide(AWAY, 1);
        assertThat(activity()).isEqualTo(Status.Activity.AT_LIMIT);
        assertThat(CHAIN.forward(bench.arm.targets).distanceTo(CHAIN.forward(held)))
                .isBetween(0.06, 0.081);
        bench.command(Command.STOP);
        run(0.5);
        assertThat(CHAIN.forward(bench.arm.targets).distanceTo(CHAIN.forward(held)))
                .isLessThan(0.004);
    }

    @Test
    void foldedArmsStartAndEndWithoutAJumpOrAWedge() {
        assertThat(CHAIN.forward(FOLDED).position().z()).isNegative();
        bench = bench(FOLDED);
        leader = FOLDED.clone();
        leader[1] -= 0.03;
        bench.command(Command.ARM);
        run(1);
        assertThat(bench.arm.targets).containsExactly(FOLDED);
        assertThat(activity()).isEqualTo(Status.Activity.AT_LIMIT);
        for (int round = 0; round < 2; round++) {
            glide(AWAY, 2);
            run(0.5);
            assertThat(bench.arm.targets).containsExactly(AWAY);
            glide(FOLDED, 2);
            run(0.5);
            assertThat(activity()).isEqualTo(Status.Activity.AT_LIMIT);
            assertThat(bench.arm.targets).containsExactly(FOLDED, within(0.15));
            assertThat(CHAIN.forward(bench.arm.targets).position().z()).isGreaterThanOrEqualTo(0);
        }
        int sent = bench.sent.size();
        run(0.5);
        assertThat(bench.sent).hasSize(sent);
    }

    @Test
    void keysAndHomingLeaveTheFoldToo() {
        bench = bench(FOLDED);
        bench.command(Command.ARM);
        Vec3 folded = bench.tool();
        bench.press(2, 0.5, 0.6);
        assertThat(bench.tool().z() - folded.z()).isGreaterThan(0.03);
        bench = bench(FOLDED);
        bench.command(Command.RESET);
        bench.run(5);
        assertThat(bench.texts).contains("Reset event");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anotherKindOfLeaderOrARobotThatTakesPosesIsLedByTheTip(boolean takesJoints) {
        bench = new SoftArmBench(takesJoints, 20);
        kind = takesJoints ? "koch" : "so";
        leader = AWAY.clone();
        Vec3 before = bench.watch();
        bench.command(Command.ARM);
        run(1);
        assertThat(bench.greatest(before::distanceTo)).isLessThan(0.001);
        assertThat(activity()).isEqualTo(Status.Activity.FOLLOWING);
    }

    @Test
    void aLeaderOnTheHostThatLiesStillLeavesTheArmToTheKeys() {
        onHost = true;
        leader = AWAY.clone();
        trigger = 0;
        bench.command(Command.ARM);
        run(1);
        leader[1] += 0.2;
        run(0.01);
        leader[1] -= 0.2;
        run(1);
        assertThat(bench.sent).isEmpty();

        glide(SoftArmBench.START, 1);
        run(2);
        assertThat(bench.arm.targets).containsExactly(SoftArmBench.START);
        Vec3 before = bench.tool();
        bench.jog = ControlBench.axis(1, 0.5);
        run(0.5);
        bench.jog = ControlBench.axis(0, 0);
        run(1.5);
        assertThat(bench.tool().y() - before.y()).isCloseTo(0.05, within(0.01));
    }

    @Test
    void aLeaderOnTheHostIsNoSignOfLife() {
        onHost = true;
        follow(AWAY);
        bench.streams = false;
        glide(SoftArmBench.START, 1.1);
        assertThat(bench.status().mode()).isEqualTo(Mode.NONE);
        assertThat(bench.status().stopReason()).contains("The operator's input fell silent");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPolicyGivesJointsUntilALeaderTakesOver(boolean host) {
        onHost = host;
        leader = SoftArmBench.START.clone();
        bench.teleoperator.accept(new PolicyRun.Checked(Optional.empty()));
        bench.command(Command.POLICY_HOME);
        run(4);
        bench.command(Command.POLICY_RUN);
        bench.teleoperator.accept(new PolicyRun.Chunk(
                bench.status().policy().request(), bench.clock.seconds(), new Trajectory(10, List.of(at(AWAY)))));
        fastest = 0;
        run(4);
        assertThat(bench.status().mode()).isEqualTo(Mode.POLICY);
        assertThat(bench.arm.targets).containsExactly(AWAY);

        hold += host ? 0 : 1;
        double[] turned = leader.clone();
        turned[4] += 0.2;
        glide(turned, 0.3);
        assertThat(bench.status().policy().stage()).isEqualTo(PolicyRun.Stage.TAKEN_OVER);
        run(3);
        assertThat(bench.arm.targets).containsExactly(turned);
        assertThat(fastest).isLessThan(0.16);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMotionThatStartsFoldedIsPlayedAndLeadsHome(boolean takesJoints) {
        bench = new SoftArmBench(
                Astra.with(SoftArmBench.SO101, takesJoints, SoftArmBench.SO101.limits()), 20, SoftArmBench.START);
        bench.command(Command.MOTION);
        Trajectory motion = new Trajectory(2, List.of(at(FOLDED), at(AWAY), at(AWAY)));
        bench.teleoperator.accept(new MotionPlayer.Request("wave", Optional.of(motion), answer -> {}));
        for (int step = 0; step < 100 && bench.status().motion().progress() < 0.9; step++) {
            bench.run(0.1);
        }
        assertThat(bench.arm.targets).containsExactly(AWAY, within(takesJoints ? 1e-9 : 0.01));
        bench.run(4);
        assertThat(bench.status().motion().playing()).isEmpty();
        assertThat(bench.status().mode()).isEqualTo(Mode.MOTION);
    }

    @Test
    void theMessagesMotorsFitAnArmWithAPrefix() throws BadMessageException {
        String message = """
                {"type": "lead", "t": %s, "left": {"pose": {"p": [0, 0, 0], "q": [1, 0, 0, 0]}, "gripper": 1, %s "joints":
                 {"shoulder_pan": %s, "shoulder_lift": -0.3, "elbow_flex": -0.2, "wrist_flex": 0.8, "wrist_roll": 0}}}""";
        bench = new SoftArmBench(ProfileReader.read("lekiwi"), 20, SoftArmBench.START);
        bench.leads = false;
        bench.command(Command.ARM);
        for (int tick = 0; tick < 100; tick++) {
            bench.teleoperator.accept(
                    ChannelKind.INPUT.read(message.formatted(bench.clock.seconds(), "\"kind\": \"so\",", 0.1)));
            bench.run(0.01);
        }
        assertThat(bench.arm.targets).containsExactly(0.1, -0.3, -0.2, 0.8, 0);
        assertThatThrownBy(() -> ChannelKind.INPUT.read(message.formatted(0, "", 0)))
                .hasMessageContaining("left.kind");
        assertThatThrownBy(() -> ChannelKind.INPUT.read(message.formatted(0, "\"kind\": \"so\",", 45)))
                .hasMessageContaining("give radians");
    }

    static Leaders.Lead lead(String kind, double[] joints, int hold, double gripper) {
        Pose tip = CHAIN.forward(joints);
        return new Leaders.Lead(
                Optional.of(tip),
                CombinedInput.Axes.OWN,
                hold,
                gripper,
                Optional.of(new Leaders.Joints(kind, CHAIN.named(joints))));
    }

    static Setpoint at(double[] joints) {
        return Setpoint.ofTools(Map.of(Side.LEFT, CHAIN.forward(joints))).withJoints(Map.of(Side.LEFT, list(joints)));
    }

    private static List<Double> list(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }

    private static SoftArmBench bench(double[] start) {
        SoftArmBench bench = new SoftArmBench(SoftArmBench.SO101, 20, start);
        bench.reportsTargets = true;
        bench.run(0.1);
        return bench;
    }

    private void follow(double[] values) {
        leader = values.clone();
        leader[4] += 0.2;
        bench.command(Command.ARM);
        glide(values, 0.2);
        run(3.5);
        assertThat(bench.arm.targets).containsExactly(values);
    }

    private void glide(double[] to, double seconds) {
        double[] from = leader;
        for (long left = Math.round(seconds / ControlBench.TICK) - 1; left >= 0; left--) {
            double share = left * ControlBench.TICK / seconds;
            leader = IntStream.range(0, to.length)
                    .mapToDouble(i -> to[i] + share * (from[i] - to[i]))
                    .toArray();
            run(ControlBench.TICK);
        }
    }

    private void run(double seconds) {
        bench.leads = false;
        for (long left = Math.round(seconds / ControlBench.TICK); left > 0; left--) {
            Pose before = CHAIN.forward(bench.arm.targets);
            if (leader != null) {
                Map<Side, Leaders.Lead> leads = Map.of(Side.LEFT, lead(kind, leader, hold, trigger));
                double now = bench.clock.seconds();
                bench.teleoperator.accept(
                        onHost ? new Leaders.HostReading(now, leads) : new Leaders.Reading(now, leads));
            }
            bench.run(ControlBench.TICK);
            fastest = Math.max(fastest, before.distanceTo(CHAIN.forward(bench.arm.targets)) / ControlBench.TICK);
        }
    }

    private Status.Activity activity() {
        return bench.status().arms().get(Side.LEFT).activity();
    }
}

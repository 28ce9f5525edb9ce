package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.profile.RobotProfile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An SO-101 whose wrist rolls without end, and which takes its targets literally: a whole turn in one is turned. */
class EndlessJointTest {
    private static final int ROLL = 4;
    private static final double TURN = 2 * Math.PI;

    @TempDir
    Path directory;

    static Stream<Named<DoubleUnaryOperator>> conventions() {
        return Stream.of(
                Named.of("within ±π", angle -> Math.IEEEremainder(angle, TURN)),
                Named.of("within 0 to 2π", angle -> angle - TURN * Math.floor(angle / TURN)),
                Named.of("unwrapped", angle -> angle));
    }

    @ParameterizedTest
    @MethodSource("conventions")
    void itIsNeverSentTheLongWayRound(DoubleUnaryOperator reported) throws IOException {
        SoftArmBench bench = connect(reported);
        for (int round = 0; round < 8; round++) {
            bench.reportsTargets = round >= 4;
            bench.command(Command.EMERGENCY_RELEASE);
            bench.command(Command.ARM);
            double from = bench.arm.joints[ROLL];
            bench.jog = ControlBench.axis(5, round % 4 == 3 ? -1 : 1);
            bench.run(2);
            double stoppedAt = bench.arm.joints[ROLL];
            assertThat(Math.abs(stoppedAt - from)).isBetween(1.5, 2.2);
            bench.command(Command.EMERGENCY_STOP);
            bench.jog = ControlBench.axis(0, 0);
            bench.run(0.6);
            assertThat(bench.arm.joints[ROLL]).isCloseTo(stoppedAt, within(0.06));
            // Somebody turns it on by hand.
            for (int i = 0; i < 20; i++) {
                bench.arm.targets[ROLL] += 0.04 * Math.signum(stoppedAt - from);
                bench.run(0.02);
            }
            bench.run(0.5);
        }
        assertThat(Math.abs(bench.arm.joints[ROLL])).isGreaterThan(TURN);
        assertThat(bench.falseReports).isZero();
    }

    @Test
    void aRobotThatForgetsItsTurnsIsNotSentBackThroughThem() throws IOException {
        SoftArmBench bench = connect(angle -> angle);
        bench.command(Command.ARM);
        bench.press(5, 1, 9);
        bench.run(0.5);
        double[] joints = bench.arm.targets.clone();
        assertThat(Math.abs(joints[ROLL])).isGreaterThan(TURN);
        joints[ROLL] = Math.IEEEremainder(joints[ROLL], TURN);
        bench.arm.place(joints);
        bench.run(1);
        assertThat(bench.status().mode()).isEqualTo(Mode.NONE);
        bench.engageAndMove();
        assertThat(bench.arm.joints[ROLL]).isCloseTo(joints[ROLL], within(0.1));
    }

    private SoftArmBench connect(DoubleUnaryOperator reported) throws IOException {
        Files.writeString(
                directory.resolve("so101.urdf"),
                Files.readString(Path.of("config/robots/so101.urdf"))
                        .replace("\"wrist_roll\" type=\"revolute\"", "\"wrist_roll\" type=\"continuous\""));
        RobotProfile profile =
                ProfileReader.read(Files.copy(Path.of("config/robots/so101.yaml"), directory.resolve("endless.yaml"))
                        .toString());
        // The fingers point down, so that a turn about z is a roll.
        SoftArmBench bench = new SoftArmBench(profile, 12, new double[] {0, -0.3, 0.3, Math.PI / 2, 0.5});
        bench.report = state -> {
            Map<String, Double> joints = new HashMap<>(state.joints());
            joints.compute("wrist_roll", (name, angle) -> reported.applyAsDouble(angle));
            return state.withJoints(joints);
        };
        return bench;
    }
}

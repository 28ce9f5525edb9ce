package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.profile.Posture;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MotionPlayerTest {
    private static final Pose START = Pose.at(0.55, 0.3, 1);
    private static final Pose END = Pose.at(0.55, 0.1, 1);
    private static final Trajectory WAVE = new Trajectory(
            1, List.of(Setpoint.ofTools(Map.of(Side.LEFT, START)), Setpoint.ofTools(Map.of(Side.LEFT, END))));
    private static final Pose HOME =
            Astra.PROFILE.toolPose(Side.LEFT, Astra.PROFILE.arm(Side.LEFT).homeJoints(Posture.READY, 0.8));

    private final ControlBench bench = new ControlBench();

    @Test
    void nothingPlaysUntilArmedAndArmingMovesNothing() {
        assertThat(ask("wave")).startsWith("Refused: motion mode is not armed");
        bench.command(Command.MOTION);
        bench.press(1, 1, 0, 1);
        bench.assertStill(0.5);
    }

    @Test
    void aMotionIsApproachedGentlyPlayedWholeAndFollowedByTheWayHome() {
        bench.command(Command.MOTION);
        assertThat(ask("wave")).isEqualTo("Playing wave");
        List<Pose> path = new ArrayList<>(List.of(bench.left()));
        while (playing().isPresent()) {
            bench.run(ControlBench.TICK);
            path.add(bench.left());
        }
        assertThat(path.get(1).distanceTo(path.get(0)))
                .as("it starts from rest")
                .isLessThan(0.0012);
        for (int i = 1; i < path.size(); i++) {
            assertThat(path.get(i).distanceTo(path.get(i - 1))).isLessThan(0.0031);
        }
        assertThat(path)
                .anyMatch(pose -> pose.isNear(START, 0.002, 0.01))
                .anyMatch(pose -> pose.isNear(END, 0.002, 0.01));
        ControlBench.assertNear(bench.left(), HOME, 0.002);
    }

    @Test
    void anEmergencyStopEndsItAndItsReleasePlaysNothing() {
        bench.command(Command.MOTION);
        ask("wave");
        bench.run(1.5);
        bench.robotSpeed = 0.05;
        bench.run(0.2);
        assertThat(bench.teleoperator.status().motion().progress()).isStrictlyBetween(0.0, 1.0);
        bench.assertEmergencyStops();
        assertThat(playing()).isEmpty();
        assertThat(ask("wave")).startsWith("Refused: motion mode is not armed");
        bench.assertStill(0.5);
    }

    @Test
    void switchingAppendsAndNeverCuts() {
        bench.command(Command.MOTION);
        ask("wave");
        bench.run(1.5);
        assertThat(ask("bow")).isEqualTo("Refused: wave must finish and return to default first");
        assertThat(ask(MotionPlayer.DEFAULT)).startsWith("Queued default");
        while (playing().equals(Optional.of("wave"))) {
            bench.run(ControlBench.TICK);
        }
        ControlBench.assertNear(bench.left(), END, 0.002);
        assertThat(ask("bow")).startsWith("Queued bow");
        assertThat(ask("nod")).startsWith("Refused: bow must finish");
        while (playing().equals(Optional.of(MotionPlayer.DEFAULT))) {
            bench.run(ControlBench.TICK);
        }
        ControlBench.assertNear(bench.left(), HOME, 0.002);
        assertThat(playing()).contains("bow");
    }

    @ParameterizedTest
    @EnumSource(names = {"STOP", "EMERGENCY_STOP"})
    void aStopCancelsIt(Command stop) {
        bench.command(Command.MOTION);
        ask("wave");
        bench.run(0.5);
        bench.command(stop);
        bench.assertStill(1);
        bench.command(Command.EMERGENCY_RELEASE);
        bench.command(Command.MOTION);
        bench.assertStill(1);
    }

    @Test
    void theSelectorStopsMotionsButNotAnOperator() {
        bench.command(Command.ARM);
        bench.deliver(new MotionPlayer.Stop(answer -> {}));
        assertThat(bench.mode()).isEqualTo(Mode.ARM);
        bench.command(Command.MOTION);
        ask("wave");
        bench.deliver(new MotionPlayer.Stop(answer -> {}));
        assertThat(bench.mode()).isEqualTo(Mode.NONE);
    }

    @Test
    void anArmThatCannotReachTheStartGivesUp() {
        bench.command(Command.MOTION);
        bench.robotSpeed = 0;
        ask("wave");
        bench.run(21);
        assertThat(bench.teleoperator.status().stopReason()).contains("The start of wave was not reached within 20 s");
    }

    @Test
    void oldVideoStopsAMotionAndHoldsAnOperatorUntilTheyLetGo() {
        bench.command(Command.MOTION);
        bench.deliver(new Event.VideoStatus(false));
        assertThat(bench.teleoperator.status().stopReason())
                .hasValueSatisfying(reason -> assertThat(reason).contains("video"));

        bench.deliver(new Event.VideoStatus(true));
        bench.drive();
        bench.deliver(new Event.VideoStatus(false));
        bench.hands.put(Side.LEFT, ControlBench.LEFT_HAND.moved(Vec3.X.times(0.02), Vec3.ZERO));
        bench.assertStill(1);
        Pose held = bench.left();
        bench.deliver(new Event.VideoStatus(true));
        bench.run(0.5);
        ControlBench.assertNear(bench.left(), held, 0.001);
        assertThat(bench.base()).isEqualTo(RobotCommand.Base.ZERO);
        bench.press(0, 0, 0, 0);
        bench.press(0, 0, 0, 0.5);
        assertThat(bench.base().linear()).isPositive();
    }

    private Optional<String> playing() {
        return bench.teleoperator.status().motion().playing();
    }

    private String ask(String name) {
        List<String> answers = new ArrayList<>();
        bench.deliver(new MotionPlayer.Request(
                name, Optional.of(WAVE).filter(any -> !name.equals(MotionPlayer.DEFAULT)), answers::add));
        return answers.get(0);
    }
}

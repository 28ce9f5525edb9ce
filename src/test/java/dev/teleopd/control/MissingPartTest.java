package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.device.Leaders;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.Side;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** A policy runs on a robot that has a left arm and nothing else. */
class MissingPartTest {
    private final SoftArmBench bench = new SoftArmBench(true, 60);

    MissingPartTest() {
        bench.pedals = List.of(0.0, 0.0, 0.0, 0.0);
        bench.teleoperator.accept(new PolicyRun.Checked(Optional.empty()));
        bench.command(Command.POLICY_HOME);
        bench.run(2.5);
        bench.command(Command.POLICY_RUN);
    }

    @Test
    void onlyAKeyOfThatArmTakesOver() {
        for (int axis = 7; axis < 19; axis++) {
            bench.press(axis, 1, 0.06);
        }
        assertThat(bench.status().mode()).isEqualTo(Mode.POLICY);
        bench.press(6, 1, 0.06);
        assertThat(bench.status().mode()).isEqualTo(Mode.ARM);
    }

    @Test
    void onlyItsPedal() {
        bench.pedals = List.of(0.0, 1.0, 1.0, 1.0);
        bench.run(0.1);
        assertThat(bench.status().mode()).isEqualTo(Mode.POLICY);
        bench.pedals = List.of(1.0, 0.0, 0.0, 0.0);
        bench.run(0.1);
        assertThat(bench.status().mode()).isEqualTo(Mode.ARM);
    }

    @Test
    void onlyItsController() {
        Leaders.Lead grip = new Leaders.Lead(Optional.of(Pose.IDENTITY), CombinedInput.Axes.BASE, 1, 1);
        for (Side side : List.of(Side.RIGHT, Side.LEFT)) {
            assertThat(bench.status().mode()).isEqualTo(Mode.POLICY);
            bench.teleoperator.accept(new Leaders.Reading(bench.clock.seconds(), Map.of(side, grip)));
            bench.teleoperator.step();
        }
        assertThat(bench.status().mode()).isEqualTo(Mode.ARM);
    }
}

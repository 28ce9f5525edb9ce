package dev.teleopd.hardware.driver.feetech;

import static dev.teleopd.hardware.driver.feetech.ServoBench.DRIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.control.Command;
import dev.teleopd.hardware.driver.feetech.emulator.Condition;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedServo;
import dev.teleopd.hardware.driver.feetech.emulator.Register;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** LeKiwi's wheels, which turn until they are told to stop. */
class WheelsTest {
    private ServoBench bench;
    private EmulatedBus bus;

    @BeforeEach
    void plugIn(@TempDir Path directory) {
        bench = new ServoBench(directory);
        bus = EmulatedBus.lekiwi(bench.clock, Condition.CALIBRATED);
        bench.plugged.put("robot", bus);
    }

    @ParameterizedTest
    @CsvSource({
        "0.1, 0, 0, -1129, 0, 1129",
        "0, 0.1, 0, 652, -1304, 652",
        "0, 0, 1, 1630, 1630, 1630",
        "1, 0, 0, -3000, 0, 3000"
    })
    void theirSpeedsAreLeRobots(double forward, double left, double turn, int first, int second, int third) {
        bench.start("lekiwi:robot");
        bench.robot.driveBase(forward, left, turn);
        bench.run(0.25);

        assertThat(speeds()).containsExactly(first, second, third);
        assertThat(bus.servos().subList(0, 6)).noneMatch(EmulatedServo::hasTorque);
        var measured = bench.status().measured();
        assertThat(measured.base().orElseThrow().linear()).isCloseTo(Math.min(forward, 0.266), within(0.01));
        assertThat(measured.lateral()).isCloseTo(left, within(0.01));
        assertThat(measured.base().orElseThrow().angular()).isCloseTo(turn, within(0.05));
    }

    @Test
    void aWheelInPositionModeIsNotSentToItsOldGoal() {
        bus.servo(8).set(Register.MODE, 0);
        drive();

        assertThat(bus.servo(8).get(Register.MODE)).isOne();
        assertThat(bus.servo(8).angle()).isZero();
    }

    @Test
    void theyStopWhenControlFallsSilent() {
        drive();
        bench.controlRuns = false;
        bench.run(0.35);

        assertThat(speeds()).containsOnly(0);
    }

    @Test
    void theyStopWhenAServoOfTheArmIsLost() {
        drive();
        bench.controlRuns = false;
        bus.servo(2).setAttached(false);
        bench.run(0.16);

        assertThat(speeds()).containsOnly(0);
    }

    @Test
    void aPulledCableLeavesThemTurningUntilItIsBack() {
        drive();
        bench.unplug("robot");
        bench.run(0.2);
        assertThat(bench.status().stopReason().orElseThrow())
                .endsWith("If the wheels still turn, switch the robot off");
        assertThat(speeds()).containsAnyOf(-2823, 2823);

        bench.plugged.put("robot", bus);
        bench.run(0.6);
        assertThat(speeds()).containsOnly(0);
    }

    @Test
    void aRestartStopsThemEvenIfTheArmCannotRun() {
        drive();
        bus.servo(1).setAttached(false);
        bench.start("lekiwi:robot");

        assertThat(speeds()).containsOnly(0);
        assertThat(bench.status().robotProblem().orElseThrow()).contains("arm_shoulder_pan (id 1) gives no answer");
    }

    private void drive() {
        bench.start("lekiwi:robot");
        bench.command(Command.BASE);
        bench.keys[DRIVE] = 1;
        bench.run(1);
        assertThat(speeds()).containsExactly(-2823, 0, 2823);
    }

    private List<Integer> speeds() {
        return bus.servos().subList(6, 9).stream()
                .map(wheel -> wheel.get(Register.GOAL_VELOCITY))
                .toList();
    }
}

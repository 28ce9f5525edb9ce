package dev.teleopd.hardware.driver.feetech;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.control.device.Leaders;
import dev.teleopd.geometry.Pose;
import dev.teleopd.hardware.driver.feetech.emulator.Condition;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.hardware.driver.feetech.emulator.Register;
import dev.teleopd.robot.Side;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaderArmTest {
    private ServoBench bench;
    private EmulatedBus bus;
    private LeaderArm leader;

    @BeforeEach
    void plugIn(@TempDir Path directory) {
        bench = new ServoBench(directory);
        bus = EmulatedBus.leader(bench.clock, Condition.CALIBRATED);
        bench.plugged.put("leader", bus);
        bus.servos().forEach(servo -> servo.moveByHand(0));
    }

    @Test
    void itGivesItsJointsAndForOtherRobotsTheScaledPoseOfItsTip() {
        connect(Side.LEFT, "leader_port: leader");
        Pose zero = read().orElseThrow().pose().orElseThrow();
        assertThat(zero.distanceTo(Pose.at(2 * 0.3914, 0, 2 * 0.2265))).isLessThan(0.002);
        assertThat(zero.angleTo(Pose.IDENTITY)).isLessThan(0.005);

        bus.servo("elbow_flex").moveByHand(0.5);
        bus.servo("gripper").moveByHand(9);
        Leaders.Lead lead = read().orElseThrow();
        assertThat(lead.joints().orElseThrow().radians()).hasSize(5);
        assertThat(lead.joints().orElseThrow().radians().get("elbow_flex")).isCloseTo(0.5, within(0.002));
        assertThat(lead.gripper()).isEqualTo(1);
        assertThat(bus.writes()).isEmpty();
    }

    @Test
    void eachOfAPairHasItsOwnReversedJoints() {
        connect(Side.RIGHT, "right_leader_port: leader", "leader_reversed_joints: [left_elbow_flex, right_wrist_flex]");
        bus.servo("elbow_flex").moveByHand(0.5);
        bus.servo("wrist_flex").moveByHand(0.5);

        var radians = read().orElseThrow().joints().orElseThrow().radians();
        assertThat(radians.get("elbow_flex")).isCloseTo(0.5, within(0.002));
        assertThat(radians.get("wrist_flex")).isCloseTo(-0.5, within(0.002));
    }

    @Test
    void oneWithTorqueOrWithoutItsCableLeadsNothingAndSaysWhy() {
        connect(Side.LEFT, "leader_port: leader");
        bus.servo(6).set(Register.TORQUE_ENABLE, 1);
        assertThat(read()).isEmpty();
        assertThat(leader.problem().orElseThrow()).contains("motors are on");
        assertThat(bus.writes()).isEmpty();

        bus.powerCycle();
        bench.unplug("leader");
        assertThat(read()).isEmpty();
        assertThat(leader.problem().orElseThrow()).contains("Plug the");
        bench.plugged.put("leader", bus);
        assertThat(read()).isPresent();
        assertThat(leader.problem()).isEmpty();
    }

    private void connect(Side side, String... keys) {
        LeaderSettings settings =
                ServoBench.settings(bench.directory, "sim", keys).leaders().get(0);
        assertThat(settings.arm.bus().side()).isEqualTo(side);
        leader = new LeaderArm(settings, bench::open, bench.clock, text -> {});
    }

    /** The first turn may be the handshake. */
    private Optional<Leaders.Lead> read() {
        bench.clock.advance(1);
        return leader.read().or(leader::read);
    }
}

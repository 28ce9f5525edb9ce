package dev.teleopd.app.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.hardware.driver.feetech.emulator.Condition;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.hardware.driver.feetech.emulator.Kit;
import dev.teleopd.hardware.driver.feetech.emulator.Register;
import dev.teleopd.support.ConfigValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ports, ids, and telling arms apart. */
class FindingArmsTest {
    @TempDir
    Path directory;

    private WizardBench bench;

    @BeforeEach
    void prepare() throws IOException {
        bench = new WizardBench(directory);
    }

    @Test
    void noPortIsOpenedUnaskedAndOneWithoutPowerIsWatchedUntilItHasIt() throws IOException {
        bench.start();
        bench.act("robot", "name", "so101", "leaders", false);
        bench.plug(Kit.LEADER, Condition.CALIBRATED);
        EmulatedBus arm = bench.plug(Kit.FOLLOWER, Condition.CALIBRATED);
        arm.setPowered(false);
        bench.pass(2);
        assertThat(bench.state().findValuesAsText("status")).containsExactly("unasked", "unasked");
        assertThat(bench.opened).isEmpty();
        assertThatThrownBy(() -> bench.act("probe", "ports", List.of(bench.port(9))))
                .hasMessageContaining("not plugged in");
        bench.act("probe", "ports", List.of(bench.port(1)));
        assertThat(bench.state().at("/ports/1/text").asText()).contains("power supply");
        assertThatThrownBy(() -> bench.act("ports-done")).hasMessageContaining("No whole arm");
        arm.setPowered(true);
        bench.pass(2);
        bench.act("ports-done");
        bench.finish();
        assertThat(bench.opened).containsExactly(bench.port(1));
    }

    @Test
    void aPairWithLeadersIsToldApartByMovingEach() throws IOException {
        EmulatedBus rightLeader = bench.plug(Kit.LEADER, Condition.UNCALIBRATED);
        EmulatedBus right = bench.plug(Kit.FOLLOWER, Condition.UNCALIBRATED);
        EmulatedBus leftLeader = bench.plug(Kit.LEADER, Condition.CALIBRATED);
        EmulatedBus left = bench.plug(Kit.FOLLOWER, Condition.CALIBRATED);
        WizardBench.stiffen(left);
        bench.connect("so101-pair", true);
        assertThat(bench.state().path("stiff").asInt()).isOne();
        assertThat(bench.act("release")).startsWith("Hold the stiff arm");
        bench.act("release", "confirmed", List.of("hold"));

        bench.move(right, "shoulder_lift", 0);
        left.servo(1).moveByHand(0.3);
        right.servo(1).moveByHand(0.2);
        bench.pass(0.02);
        assertThat(bench.state().path("hint").asText()).contains("several moved");
        identify("left follower", left);
        identify("right follower", right);
        identify("left leader", leftLeader);

        bench.act("directions");
        bench.measure(right);
        bench.act("reverse", "joint", "right_gripper", "reversed", true);
        bench.act("directions");
        bench.act("directions");
        bench.measure(rightLeader);
        bench.act("reverse", "joint", "wrist_roll", "reversed", true);
        bench.finish();

        assertThat(Stream.of("port", "right_port", "leader_port", "right_leader_port")
                        .map(key -> bench.saved().get(key).asText()))
                .containsExactly(bench.port(3), bench.port(1), bench.port(2), bench.port(0));
        assertThat(bench.saved().get("leader_reversed_joints").asList())
                .map(ConfigValue::asText)
                .containsExactly("right_wrist_roll");
        bench.assertCalibrated(right, bench.file("robots/so_follower/my_so101_pair_right.json"));
        bench.assertCalibrated(rightLeader, bench.file("teleoperators/so_leader/my_so101_pair_leader_right.json"));
        assertThat(bench.settings().read().profile().arms()).hasSize(2);

        String first = Files.readString(bench.settings().setup().file());
        bench.connect("so101-pair", true);
        IntStream.range(0, 3).forEach(arm -> bench.act("directions"));
        bench.finish();
        assertThat(bench.settings().setup().file())
                .as("a second run, which remembers all")
                .hasContent(first);
    }

    @Test
    void aNewLeKiwiGetsItsIdsOneAtATimeAndIsToldFromItsLeaderByItsWheels() throws IOException {
        EmulatedBus kiwi = bench.plug(Kit.LEKIWI, Condition.NEW);
        bench.plug(Kit.LEADER, Condition.CALIBRATED);
        kiwi.servo(4).set(Register.BAUD_INDEX, 4);
        kiwi.servo(4).set(Register.ID, 77);
        kiwi.attachAll();
        bench.start();
        bench.act("robot", "name", "lekiwi", "leaders", true);
        bench.probe();
        assertThat(bench.state().at("/ports/0/text").asText()).contains("share id 1");
        bench.act("ids", "port", bench.port(0));
        for (int attempt = 0; attempt < 20; attempt++) {
            assertThatThrownBy(() -> bench.act("id-give")).hasMessageContaining("More than one servo");
        }
        assertThat(kiwi.writes()).isEmpty();
        for (int id : List.of(6, 5, 4, 3, 2, 1, 9, 8, 7)) {
            assertThat(bench.state().path("next").asInt()).isEqualTo(id);
            if (id == 5) {
                assertThat(bench.act("id-give")).contains("arm_gripper (id 6). Is the cable still in that one?");
                bench.start();
            }
            kiwi.attachOnly(kiwi.servo(id).joint.name);
            bench.act("id-give", "confirmed", id == 9 ? List.of("other-servo") : List.of());
        }
        kiwi.attachAll();
        kiwi.powerCycle();
        assertThat(kiwi.servos()).map(servo -> servo.get(Register.ID)).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9);
        bench.act("ids-done");
        bench.act("ports-done");
        bench.measure(kiwi);
        bench.act("directions");
        bench.finish();
        bench.assertCalibrated(kiwi, bench.file("robots/lekiwi/my_lekiwi.json"));
        assertThat(bench.saved().get("leader_port").asText()).isEqualTo(bench.port(1));
        assertThat(bench.settings().read().profile().base()).isPresent();
    }

    @Test
    void aReplacedServoIsTheOnlyOneThatNeedsAnId() throws IOException {
        EmulatedBus arm = bench.plug(Kit.FOLLOWER, Condition.CALIBRATED);
        arm.servo(3).setAttached(false);
        bench.start();
        bench.act("robot", "name", "so100", "leaders", false);
        bench.probe();
        assertThat(bench.state().at("/ports/0/text").asText()).startsWith("No answer from elbow_flex (id 3).");
        bench.act("ids", "port", bench.port(0));
        assertThat(bench.state().path("next").asInt()).isEqualTo(3);
        arm.setPowered(false);
        assertThatThrownBy(() -> bench.act("id-give")).hasMessageContaining("at any baud rate");
    }

    private void identify(String label, EmulatedBus bus) {
        assertThat(bench.state().path("arm").asText()).isEqualTo(label);
        bench.move(bus, "shoulder_pan", -0.6);
    }
}

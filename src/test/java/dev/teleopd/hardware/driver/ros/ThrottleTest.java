package dev.teleopd.hardware.driver.ros;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.Settings;
import dev.teleopd.geometry.Joint;
import dev.teleopd.support.BadMessageException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Nodes that publish in a fixed order, so that rosbridge's throttle would let only the first of them pass. */
class ThrottleTest {
    private static final String JOINTS = "/joint_states";
    private static final double SPEED = 0.05;
    private static final String[] ASTRA_NODES = {
        "joint_l1", "joint_l[2-6]", "joint_l7.", "joint_r1", "joint_r[2-7].?", "joint_head_.*"
    };

    private StateAssembler measurements;
    private Subscriptions subscriptions;
    private List<Joint> moving;
    private boolean withTf;
    private double now = 1;
    private double throttleSeconds;
    private double passedAt;
    private int turn;

    @Test
    void astrasJointStatesAreThinnedWhileTfKeepsEachJointFresh() throws Exception {
        connect("astra");
        assertThat(publishForASecond(90, ASTRA_NODES)).isEqualTo(540);
        publishForASecond(90, ASTRA_NODES);
        publishForASecond(90, ASTRA_NODES);
        assertThat(publishForASecond(90, ASTRA_NODES)).isLessThanOrEqualTo(100);
        assertAllAreYoungerThan(0.07);
    }

    @Test
    void theThrottleEndsWhenTfNoLongerTellsOfTheJoints() throws Exception {
        astrasJointStatesAreThinnedWhileTfKeepsEachJointFresh();
        withTf = false;
        publishForASecond(90, ASTRA_NODES);
        assertThat(publishForASecond(90, ASTRA_NODES)).isEqualTo(540);
    }

    @Test
    void messagesThatNameAllJointsAreThinnedWithoutTf() throws Exception {
        connect("so101");
        publishForASecond(500, ".*");
        publishForASecond(500, ".*");
        assertThat(publishForASecond(500, ".*")).isLessThanOrEqualTo(100);
        assertAllAreYoungerThan(0.02);
    }

    @Test
    void partialMessagesAreNeverThinnedWithoutTfEvenIfANodeStartsLate() throws Exception {
        connect("so101");
        for (int second = 0; second < 2; second++) {
            assertThat(publishForASecond(500, "(?!gripper).*")).isEqualTo(500);
        }
        for (int second = 0; second < 3; second++) {
            assertThat(publishForASecond(250, "(?!gripper).*", "gripper")).isEqualTo(500);
        }
        assertAllAreYoungerThan(0.01);
    }

    private void connect(String profile) {
        Settings settings = Profiles.settings("ws://robot", profile);
        RosProfile ros = ((RosDriver) settings.driver()).profile();
        measurements = new StateAssembler(ros, settings.profile());
        subscriptions = new Subscriptions(ros, operation -> {
            if (operation.path("topic").asText().equals(JOINTS)) {
                throttleSeconds = operation.path("throttle_rate").asInt() / 1000.0;
            }
        });
        subscriptions.open(now);
        withTf = ros.tf().isPresent();
        moving = settings.profile().tree().joints().stream()
                .filter(joint -> joint.kind() != Joint.Kind.FIXED)
                .toList();
    }

    /** Each node is a pattern of joint names. Returns how many of their messages passed. */
    private int publishForASecond(int rate, String... nodes) throws BadMessageException {
        int passed = 0;
        for (int i = 0; i < rate; i++) {
            now += 1.0 / rate;
            long stamp = Math.round(now * 1e9);
            for (String node : nodes) {
                if (now - passedAt >= throttleSeconds) {
                    passedAt = now;
                    passed++;
                    Map<String, Double> own = moving.stream()
                            .filter(joint -> joint.name().matches(node))
                            .collect(Collectors.toMap(Joint::name, joint -> SPEED * now));
                    measurements.accept(JOINTS, Published.joints(own, stamp), now);
                }
            }
            if (withTf && turn++ % 5 == 0) {
                List<ObjectNode> transforms = moving.stream()
                        .map(joint -> Published.transform(
                                joint.parent(), joint.child(), joint.parentFromChild(SPEED * now), stamp))
                        .toList();
                measurements.accept("/tf", Published.transforms(transforms), now);
            }
            subscriptions.throttleJoints(measurements.mayThrottleJoints(now));
        }
        return passed;
    }

    private void assertAllAreYoungerThan(double seconds) throws PoseUnknownException {
        assertThat(measurements.state(now).joints())
                .hasSameSizeAs(moving)
                .allSatisfy(
                        (name, value) -> assertThat(value).as(name).isCloseTo(SPEED * now, within(SPEED * seconds)));
    }
}

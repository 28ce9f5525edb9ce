package dev.teleopd.learning.observation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Pose2d;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Status;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Statuses;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FeatureLayoutTest {
    private static final FeatureLayout LAYOUT = new FeatureLayout(Astra.PROFILE, List.of());

    @Test
    void aRotationIsItsFirstTwoRows() {
        Pose turnedLeft = new Pose(new Vec3(1, 2, 3), Rotation.fromRollPitchYaw(0, 0, Math.PI / 2));
        assertThat(LAYOUT.encode(Statuses.sent(turnedLeft, Pose2d.ORIGIN), Pose2d.ORIGIN)
                        .get("left_tool"))
                .containsExactly(new float[] {1, 2, 3, 0, -1, 0, 1, 0, 0}, within(1e-6f));
    }

    @Property(tries = 300, seed = "5")
    void whatIsEncodedDecodesToItself(@ForAll long seed) throws BadMessageException {
        Random random = new Random(seed);
        // Half turns, where the usual formula divides by zero, among the rest.
        Vec3 turn = new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .unit()
                .times(random.nextBoolean() ? Math.PI : 3 * random.nextDouble());
        Pose pose = Pose.IDENTITY.moved(turn.times(0.1), turn);
        Pose2d origin = new Pose2d(random.nextGaussian(), random.nextGaussian(), 9 * random.nextGaussian());
        Setpoint back =
                LAYOUT.decode(LAYOUT.encode(Statuses.sent(pose, new Pose2d(1, 2, 7)), origin), Optional.of(origin));
        assertThat(back.tools().get(Side.LEFT).isNear(pose, 1e-6, 1e-5)).isTrue();
        Pose2d place = back.place().orElseThrow();
        assertThat(new double[] {place.x(), place.y(), place.yaw()})
                .containsExactly(new double[] {1, 2, 7}, within(1e-4));
    }

    @Test
    void aPositionOverTwoMetresOutsideTheWorkspaceIsTakenForAnotherUnit() throws BadMessageException {
        // The workspace ends at 0.75 m.
        assertThat(reach(2.74f).tools()).containsKey(Side.LEFT);
        for (float x : new float[] {2.76f, 750}) {
            assertThatThrownBy(() -> reach(x)).hasMessageContaining("positions are in metres");
        }
    }

    @Test
    void aFixedArmHasNoGroupsForWhatItLacksAndJointsComeInTheOrderOfItsUrdf() {
        FeatureLayout layout = FeatureLayout.of(
                ProfileReader.read("so101"),
                ActionSpace.POSES,
                RobotState.EMPTY.withJoints(Map.of("wrist_roll", 0.0, "fan", 0.0, "shoulder_pan", 0.0)));
        assertThat(layout.actionGroups().keySet()).containsExactly("left_tool", "left_gripper");
        assertThat(FeatureLayout.names(layout.stateGroups()))
                .endsWith("left_gripper.opening", "joints.shoulder_pan", "joints.wrist_roll", "joints.fan");
    }

    @Test
    void theBaseCountsFromTheStartAndThroughWholeTurns() {
        StateSampler sampler = new StateSampler(LAYOUT, at(5, 1, Math.PI / 2));
        for (double yaw = 2; yaw < 10; yaw++) {
            assertThat(sampler.state(at(5, 3, Math.IEEEremainder(yaw, 2 * Math.PI)))
                            .get("base_position"))
                    .containsExactly(new float[] {2, 0, (float) (yaw - Math.PI / 2)}, within(1e-5f));
        }
    }

    private static Setpoint reach(float x) throws BadMessageException {
        return LAYOUT.decode(Map.of("left_tool", new float[] {x, 0.3f, 0.8f, 1, 0, 0, 0, 1, 0}), Optional.empty());
    }

    private static Status at(double x, double y, double yaw) {
        return Statuses.of(
                0,
                Statuses.sent(Pose.IDENTITY, Pose2d.ORIGIN),
                RobotState.EMPTY.withBase(0, 0, x, y, yaw),
                0,
                PolicyRun.Stage.IDLE);
    }
}

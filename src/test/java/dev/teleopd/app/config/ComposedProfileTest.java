package dev.teleopd.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Profiles that extend others, or mount their arms. */
class ComposedProfileTest {
    private static final ArmProfile SO101 = ProfileReader.read("so101").arm(Side.LEFT);

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"so100, LEFT, ''", "so101-pair, LEFT, left_", "SO100-Pair, RIGHT, right_", "lekiwi, LEFT, arm_"})
    void theJointsHaveLeRobotsMotorNames(String name, Side side, String prefix) {
        ArmProfile arm = ProfileReader.read(name).arm(side);
        assertThat(arm.chain().movingJoints())
                .extracting(Joint::name)
                .isEqualTo(SO101.chain().movingJoints().stream()
                        .map(joint -> prefix + joint.name())
                        .toList());
        assertThat(arm.gripper().joint()).isEqualTo(prefix + "gripper");
        assertThat(arm.leaderKind()).contains("so");
    }

    @Test
    void aCopyOfThePairPlacesItsArmsAndTheirWorkspaces() throws IOException {
        String copy = TextFile.bundled("robots/so101-pair.yaml")
                .orElseThrow()
                .replace("[0, -0.18, 0]\n    rpy: [0, 0, 0]", "[0.1, -0.5, 0.02]\n    rpy: [0, 0, 1.5707963]");
        ArmProfile right = read(copy).arm(Side.RIGHT);
        double[] joints = SO101.homeJoints(Posture.READY, 0);
        Pose mount = new Pose(new Vec3(0.1, -0.5, 0.02), Rotation.fromRollPitchYaw(0, 0, Math.PI / 2));
        assertThat(right.chain()
                        .forward(joints)
                        .isNear(mount.times(SO101.chain().forward(joints)), 1e-6, 1e-6))
                .isTrue();
        assertThat(right.workspace().y().max())
                .isCloseTo(-0.5 + SO101.workspace().x().max(), within(1e-6));
        assertThat(right.workspace().z().min()).isCloseTo(0.02, within(1e-6));
    }

    @Test
    void extendingReplacesSingleKeysAndAnEmptyKeyRemovesOne() throws IOException {
        RobotProfile profile =
                read("extends: lekiwi\nbase: {lateral_speed: }\nlimits: {speed: 0.2}\ncameras: {wrist: }");
        assertThat(profile.base()).contains(new RobotProfile.BaseProfile(0.25, 0, 1.5));
        assertThat(profile.limits().speed()).isEqualTo(0.2);
        assertThat(profile.limits().lead()).isEqualTo(0.08);
        assertThat(profile.cameraLinks()).containsOnlyKeys("front");
    }

    @Test
    void aUrdfBesideTheFileComesBeforeTheBuiltInOne() throws IOException {
        Files.writeString(
                directory.resolve("so101.urdf"),
                TextFile.bundled("robots/so101.urdf").orElseThrow().replace("upper=\"1.91986\"", "upper=\"1\""));
        Files.writeString(directory.resolve("arm.yaml"), "version: 2\nextends: so101\nurdf: so101.urdf");
        RobotProfile pair = read("extends: so101-pair\narms: {right: {profile: arm.yaml}}");
        assertThat(pair.arm(Side.RIGHT).chain().movingJoints().get(0).range().max())
                .isEqualTo(1);
        assertThat(pair.arm(Side.LEFT).chain().movingJoints().get(0).range().max())
                .isEqualTo(1.91986);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{extends: mine.yaml}|extends leads in a circle",
                "{extends: so102}|so102, which is not a file",
                "{extends: so101, version: 1, urdf: so101.urdf}|so101.urdf, which is not a file",
                "{extends: so101, arms: {left: {prefix: a_}}}|arms.left.prefix is not a known key",
                "{extends: so101-pair, arms: {right: {prefix: left_}}}|two links are named left_base_link",
                "{extends: so101-pair, arms: {right: {prefix: a b}}}|arms.right.prefix must be up to 40 letters",
                "{extends: so101-pair, arms: {right: {rpy: [0, 0, 90]}}}|arms.right.rpy must be a number from -6.3",
                "{extends: so101-pair, arms: {right: {position: [0, 1]}}}|position must be a list of 3",
                "{extends: so101-pair, arms: {right: {profile: astra}}}|must be a profile with one arm",
                "{extends: lekiwi, arms: {left: {profile: mine.yaml}}}|must be a profile with one arm",
                "{extends: lekiwi, base: {lateral_speed: -1}}|base.lateral_speed must be a number from 0 to 5"
            })
    void aMistakeIsNamedAtItsPlace(String text, String message) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("mine.yaml:1", message);
    }

    private RobotProfile read(String text) throws IOException {
        return ProfileReader.read(
                Files.writeString(directory.resolve("mine.yaml"), text).toString());
    }
}

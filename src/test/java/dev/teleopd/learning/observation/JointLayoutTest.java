package dev.teleopd.learning.observation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Status;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.learning.dataset.format.DimensionGroup;
import dev.teleopd.learning.dataset.read.EpisodeData;
import dev.teleopd.learning.recording.JointRecordings;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.testing.Astra;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JointLayoutTest {
    private static final RobotProfile SO101 = ProfileReader.read("so101");

    @TempDir
    Path directory;

    @Test
    void leKiwiHasLeRobotsNamesAndUnits() {
        RobotProfile profile = ProfileReader.read("lekiwi");
        FeatureLayout layout = layout(profile);
        Status status = JointRecordings.status(profile, 10);
        StateSampler sampler = new StateSampler(layout, status);
        assertThat(String.join(" ", layout.actionNames()))
                .isEqualTo("arm_shoulder_pan.pos arm_shoulder_lift.pos arm_elbow_flex.pos arm_wrist_flex.pos"
                        + " arm_wrist_roll.pos arm_gripper.pos x.vel y.vel theta.vel");
        assertThat(layout.stateNames()).isEqualTo(layout.actionNames());
        assertThat(layout.actionGroups().keySet()).containsExactly("single_arm", "arm_gripper", "base_velocity");
        assertThat(FeatureLayout.flatten(sampler.action(status)))
                .containsExactly(new float[] {10, 11, 12, 13, 14, 25, 0.1f, 0.05f, 30}, within(1e-5f));
        assertThat(FeatureLayout.flatten(sampler.state(status)))
                .containsExactly(new float[] {9, 10, 11, 12, 13, 50, 0.1f, 0.05f, 30}, within(1e-5f));
    }

    @ParameterizedTest
    @ValueSource(strings = {"so101", "so100", "so101-pair", "so100-pair", "lekiwi"})
    void anActionPlaysBackAsWhatWasSentFromAPolicyOrAFile(String name) throws BadMessageException {
        RobotProfile profile = ProfileReader.read(name);
        Status status = JointRecordings.status(profile, 20);
        assertThat(layout(profile).isLeRobots()).isTrue();
        for (FeatureLayout layout : List.of(layout(profile), FeatureLayout.ofOwnActions(profile, ActionSpace.JOINTS))) {
            Map<String, float[]> action = new StateSampler(layout, status).action(status);
            List<String> names = layout.actionNames();
            assertThat(DimensionGroup.of(names)).map(DimensionGroup::name).containsExactlyElementsOf(action.keySet());
            Setpoint stored = FeatureLayout.ofStored(profile, List.of(), names)
                    .decode(names, List.of(FeatureLayout.flatten(action)))
                    .get(0);
            assertThat(layout.decode(action, Optional.empty())).isEqualTo(stored);
            for (Side side : profile.arms().keySet()) {
                assertThat(stored.joints(side).get(4)).isCloseTo(Math.toRadians(24), within(1e-6));
                assertThat(stored.tools()
                                .get(side)
                                .distanceTo(status.sent().tools().get(side)))
                        .isLessThan(1e-6);
                assertThat(stored.grippers().get(side))
                        .isCloseTo(status.sent().grippers().get(side), within(1e-8));
            }
            stored.base()
                    .ifPresent(base -> assertThat(new double[] {base.linear(), base.lateral(), base.angular()})
                            .containsExactly(new double[] {0.1, 0.05, Math.toRadians(30)}, within(1e-6)));
            assertThat(stored.base().isPresent()).isEqualTo(profile.base().isPresent());
        }
    }

    @Test
    void aRobotThatTakesPosesGetsTheJointsThatLeadToItsGoal() throws BadMessageException {
        FeatureLayout layout = layout(Astra.PROFILE);
        Status status = JointRecordings.status(Astra.PROFILE, 20);
        assertThat(layout.stateGroups().keySet())
                .startsWith("left_joints", "left_gripper", "right_joints")
                .endsWith("base_position", "left_tool", "right_tool");
        Setpoint played = layout.decode(new StateSampler(layout, status).action(status), Optional.empty());
        status.sent().tools().forEach((side, goal) -> {
            assertThat(status.measured().tool(side).orElseThrow().distanceTo(goal))
                    .isGreaterThan(0.01);
            assertThat(played.tools().get(side).distanceTo(goal)).isLessThan(1e-4);
        });
        assertThat(layout.jointMissingFrom(RobotState.EMPTY)).isPresent();
    }

    @Test
    void degreesAreToldFromLeRobotsOtherUnit() {
        List<String> names = layout(SO101).stateNames();
        Function<Double, Optional<String>> problemWith = value -> {
            List<float[]> rows = List.of(FeatureLayout.floats(0, 0, value, 0, 0, 12.34));
            return StoredUnits.problem(
                    SO101.lerobot().orElseThrow(),
                    new EpisodeData(30, names, names, rows, rows, List.of(), new BitSet()));
        };
        assertThat(problemWith.apply((3001 - 2075.5) * 360 / 4095)).isEmpty();
        assertThat(problemWith.apply(-104.3)).isEmpty();
        assertThat(problemWith.apply((3001 - 750) / 2651.0 * 200 - 100).orElseThrow())
                .contains("-100 to 100");
    }

    @Test
    void wrongActionsAreRefusedWithTheReason() {
        assertThatThrownBy(() -> layout(SO101).decode(Map.of("single_arm", new float[6]), Optional.empty()))
                .hasMessageContaining("single_arm has 6 values, but needs 5");
        assertThatThrownBy(() ->
                        layout(SO101).decode(Map.of("single_arm", new float[] {0, 2048, 0, 0, 0}), Optional.empty()))
                .hasMessageContaining("shoulder_lift is far outside");
        assertThatThrownBy(() -> layout(SO101).decode(List.of("left_gripper.pos"), List.of(new float[1])))
                .hasMessageContaining("left_gripper.pos");
    }

    @Test
    void aProfileGivesOtherNamesAndUnits() throws IOException {
        RobotProfile profile = profile(
                "shoulder_pan.pos: , waist: {joint: shoulder_pan, unit: Signed_Percent, range: [1, -1]}, gripper.pos: radians");
        Status status = JointRecordings.status(profile, 30);
        FeatureLayout layout = layout(profile);
        assertThat(layout.actionNames()).endsWith("gripper.pos", "waist");
        assertThat(FeatureLayout.flatten(new StateSampler(layout, status).action(status)))
                .containsExactly(new float[] {31, 32, 33, 34, 0.3054f, -52.36f}, within(0.001f));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            elbow_flex.pos: ticks                       | must be degrees, radians, percent or signed_percent
            elbow_flex.pos:                             | lacks the joints elbow_flex
            elbow.pos: degrees                          | joint of an arm
            x.vel: metres                               | needs both
            other: {joint: gripper, unit: degrees}      | second feature
            gripper.pos: {unit: percent, range: [1, 1]} | without two ends
            """)
    void aProfilesMistakesAreNamed(String features, String reason) {
        assertThatThrownBy(() -> profile(features)).hasMessageContaining(reason);
    }

    private RobotProfile profile(String features) throws IOException {
        String text = "version: 2\nextends: so101\nlerobot:\n  robot_type: mine\n  features: {" + features + " }\n";
        return ProfileReader.read(
                Files.writeString(directory.resolve("mine.yaml"), text).toString());
    }

    private static FeatureLayout layout(RobotProfile profile) {
        return FeatureLayout.of(profile, ActionSpace.JOINTS, RobotState.EMPTY);
    }
}

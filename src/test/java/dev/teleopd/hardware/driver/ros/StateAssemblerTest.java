package dev.teleopd.hardware.driver.ros;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.app.config.Settings;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StateAssemblerTest {
    private static final long SECOND = 1_000_000_000;
    private static final Settings ASTRA = Profiles.settings("ws://robot", "astra");
    private static final Settings DESK = Profiles.settings("ws://robot", "so101");
    private static final RosProfile ROS = ((RosDriver) ASTRA.driver()).profile();

    private final TfTree tree = new TfTree(ROS.tf().orElseThrow(), List.of(), 0.5);

    @Property(tries = 50, seed = "3")
    void anyTwoFramesOfAnyTreeCompose(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        List<Pose> rootFromFrame = new ArrayList<>(List.of(Pose.IDENTITY));
        for (int frame = 1; frame < 20; frame++) {
            int parent = random.nextInt(frame);
            Pose link = new Pose(
                    Vec3.of(random.doubles(3).toArray(), 0),
                    Rotation.fromVector(Vec3.of(random.doubles(3, -2, 2).toArray(), 0)));
            rootFromFrame.add(rootFromFrame.get(parent).times(link));
            tree.accept(
                    Published.transforms(List.of(Published.transform("/f" + parent, "f" + frame, link, 1))), true, 0);
        }
        int a = random.nextInt(20);
        int b = random.nextInt(20);
        assertThat(tree.lookUp("f" + a, "f" + b, 99)
                        .isNear(rootFromFrame.get(a).inverse().times(rootFromFrame.get(b)), 1e-9, 1e-6))
                .isTrue();
    }

    @Example
    void aRepeatedOrOvertakenTransformIsNotFresh() throws Exception {
        move("base", "tool", 1, 50 * SECOND, 0);
        move("base", "tool", 2, 50 * SECOND - 1, 0.3);
        move("base", "tool", 3, 50 * SECOND, 0.4);
        assertThat(tree.lookUp("base", "tool", 0.45)).isEqualTo(Pose.at(1, 0, 0));
        assertThatThrownBy(() -> tree.lookUp("base", "tool", 0.55))
                .hasMessageContaining("tool on /tf is older than 500 ms");
    }

    @Example
    void aClockThatIsSetBackCostsOneMessage() throws Exception {
        move("base", "tool", 1, 50 * SECOND, 0);
        move("base", "tool", 2, 3 * SECOND, 1);
        assertThatThrownBy(() -> tree.lookUp("base", "tool", 1)).isInstanceOf(PoseUnknownException.class);
        move("base", "tool", 3, 3 * SECOND + 1, 1);
        assertThat(tree.lookUp("base", "tool", 1)).isEqualTo(Pose.at(3, 0, 0));
    }

    @Example
    void framesAboveTheBaseMayBeStaleAndEndlessOthersDisplaceNothingInUse() throws Exception {
        move("odom", "base", 7, 1, 0);
        move("base", "tool", 1, 1, 9);
        for (int marker = 0; marker < 5000; marker++) {
            move("camera", "marker" + marker, 1, 1, 9);
            assertThat(tree.lookUp("base", "tool", 9)).isEqualTo(Pose.at(1, 0, 0));
        }
        assertThatThrownBy(() -> tree.lookUp("camera", "marker0", 9)).hasMessageContaining("do not lead");
    }

    @Example
    void aLoopOfFramesLeadsNowhere() throws Exception {
        move("a", "b", 1, 1, 0);
        move("b", "a", 1, 1, 0);
        assertThatThrownBy(() -> tree.lookUp("base", "a", 0)).hasMessageContaining("do not lead");
    }

    @Example
    void jointsAndOdometryAreMergedAndLeftOutOnceStale() throws Exception {
        StateAssembler measurements = new StateAssembler(ROS, ASTRA.profile());
        measurements.accept(
                "/joint_states",
                Json.parse("{\"name\":[\"joint_head_pan\",\"joint_l7r\",\"wheel\"],\"position\":[0.1,null,3]}"),
                0);
        measurements.accept("/joint_states", Json.parse("{\"name\":[\"joint_l1\"],\"position\":[]}"), 0);
        measurements.accept("/joint_states", Published.joints(Map.of("joint_head_tilt", 0.2), 1), 0.3);
        measurements.accept(
                "/odom",
                Published.odometry(new Pose(new Vec3(300, 2, 0), Rotation.fromRollPitchYaw(0, 0, -2)), 0.5, 0.1, 1),
                0);
        for (String tool : List.of("link_lee_teleop", "link_ree_teleop")) {
            measurements.accept(
                    "/tf",
                    Published.transforms(List.of(Published.transform("base_link", tool, Pose.IDENTITY, 1))),
                    0.3);
        }
        RobotState state = measurements.state(0.4);
        assertThat(state.joints()).isEqualTo(Map.of("joint_head_pan", 0.1, "joint_head_tilt", 0.2));
        assertThat(state.head()).contains(new RobotState.Head(0.1, 0.2));
        assertThat(state.base().orElseThrow().yaw()).isCloseTo(-2, within(1e-9));
        RobotState later = measurements.state(0.6);
        assertThat(later.joints()).containsOnlyKeys("joint_head_tilt");
        assertThat(later.head()).isEmpty();
        assertThat(later.base()).isEmpty();
    }

    @Example
    void anArmsJointThatIsNotFiniteIsAFalseStateAndLeavesTheLastGoodOne() throws Exception {
        StateAssembler measurements = deskArm();
        Map<String, Double> joints = DESK.profile().arm(Side.LEFT).chain().named(new double[5]);
        assertThat(measurements.accept("/joint_states", Published.joints(joints, 1), 0))
                .isEmpty();
        assertThat(measurements.accept("/joint_states", Published.joints(Map.of("gripper", Double.NaN), 2), 0))
                .isEmpty();
        assertThat(measurements.accept("/joint_states", Published.joints(Map.of("elbow_flex", Double.NaN), 2), 0))
                .contains("elbow_flex on /joint_states is not a finite position");
        assertThat(measurements.state(0).joints()).isEqualTo(joints);
    }

    @Example
    void targetsMayComeUnderTheirOlderNameAndEndWithTheirController() throws Exception {
        StateAssembler measurements = deskArm();
        measurements.accept(
                "/gripper_controller/controller_state",
                Json.parse("{'joint_names':['gripper'],'reference':{'positions':[]},'desired':{'positions':[0.5]}}"
                        .replace('\'', '"')),
                0);
        measurements.accept(
                "/joint_states",
                Published.joints(DESK.profile().arm(Side.LEFT).chain().named(new double[5]), 1),
                0.3);
        RobotState targets = measurements.state(0.4).targets();
        assertThat(targets.gripper(Side.LEFT))
                .contains(DESK.profile().arm(Side.LEFT).gripper().openingAt(0.5));
        assertThat(targets.tool(Side.LEFT)).isEmpty();
        assertThat(measurements.state(0.6).targets()).isSameAs(RobotState.EMPTY);
    }

    @Property(tries = 300, seed = "4")
    void aMutatedMessageIsTakenOrRefusedButNeverThrows(@ForAll long seed) {
        Random random = new Random(seed);
        StateAssembler measurements = new StateAssembler(ROS, ASTRA.profile());
        List<String> oddities =
                List.of("null", "[]", "{}", "\"x\"", "1e999", "NaN", "-Infinity", "-1e308", "0", "true", "[[1]]");
        Map.of(
                        "/tf",
                                Published.transforms(
                                        List.of(Published.transform("base_link", "link_lee_teleop", Pose.IDENTITY, 1))),
                        "/odom", Published.odometry(Pose.IDENTITY, 1, 1, 1),
                        "/joint_states", Published.joints(Map.of("joint_l7r", 0.01), 1))
                .forEach((topic, message) -> {
                    String mutated = Pattern.compile("(?<=[:\\[])(\"\\w*\"|[\\d.]+)")
                            .matcher(message.toString())
                            .replaceAll(value -> random.nextInt(6) == 0
                                    ? oddities.get(random.nextInt(oddities.size()))
                                    : value.group());
                    Throwable thrown = catchThrowable(() -> {
                        measurements.accept(topic, Json.parseAllowingNonFinite(mutated), 0);
                        measurements.state(0);
                    });
                    assertThat(thrown).isInstanceOfAny(BadMessageException.class, PoseUnknownException.class);
                });
    }

    private static StateAssembler deskArm() {
        return new StateAssembler(((RosDriver) DESK.driver()).profile(), DESK.profile());
    }

    private void move(String parent, String child, double x, long stamp, double now) throws BadMessageException {
        tree.accept(
                Published.transforms(List.of(Published.transform(parent, child, Pose.at(x, 0, 0), stamp))), false, now);
    }
}

package dev.teleopd.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shipped profiles against their makers' figures. {@link KinematicsTest} has Astra's published poses. */
class ShippedRobotsTest {
    private static final RobotProfile SO101 = ProfileReader.read("so101");
    private static final ArmProfile ARM = SO101.arm(Side.LEFT);

    /** MuJoCo 4.2.0 computed these poses of gripper_frame_link from the maker's so101_new_calib.urdf. */
    @ParameterizedTest
    @CsvSource({
        "0 0 0 0 0, 0.39136 -0.00001 0.22647, 0.70690 0.01721 0.70689 0.01721",
        "0 -0.3 0.1 1.4 -1.52, 0.25137 0.00772 0.11582, 0.13049 0.69425 0.69573 0.13021",
        "0 -0.3 -0.2 0.8 0, 0.32839 -0.00001 0.24705, 0.59333 0.01958 0.80459 0.01445",
        "0.7 0.4 -0.9 0.5 1.1, 0.32116 -0.24714 0.27489, 0.45290 -0.12358 0.69622 -0.54303",
        "-1.9 -1.7 1.6 -1.6 2.8, 0.03486 0.02086 0.30545, 0.90887 0.04703 0.04423 -0.41206",
        "1.9 1.7 -1.6 1.6 -2.7, -0.04227 -0.24684 -0.09279, -0.05883 0.72775 -0.68280 -0.02658",
        "-0.6 1.1 0.3 -1.2 -0.4, 0.30625 0.18665 -0.02805, 0.54794 -0.05852 0.77195 0.31690"
    })
    void theSo101HasItsToolWhereTheMakersModelHasIt(String joints, String position, String wxyz) {
        Pose tool = ARM.chain().forward(numbers(joints));
        double[] q = numbers(wxyz);
        assertThat(tool.position().distanceTo(Vec3.of(numbers(position), 0))).isLessThan(2e-5);
        assertThat(tool.rotation().angleTo(new Rotation(q[0], q[1], q[2], q[3])))
                .isLessThan(1e-4);
    }

    @ParameterizedTest
    @CsvSource({
        "shoulder_pan, -1.91986, 1.91986",
        "shoulder_lift, -1.74533, 1.74533",
        "elbow_flex, -1.69, 1.69",
        "wrist_flex, -1.65806, 1.65806",
        "wrist_roll, -2.74385, 2.84121",
        "gripper, -0.174533, 1.74533"
    })
    void theSo101HasTheMakersRanges(String name, double min, double max) {
        assertThat(joint(SO101, name).range()).isEqualTo(new Range(min, max));
    }

    @Test
    void theSo101sFingertipsMeetWhenClosedAndPartAlongTheHandsYAxis() {
        assertThat(ARM.gripper().jointAt(0))
                .isEqualTo(joint(SO101, "gripper").range().min());
        assertThat(betweenFingertips(0).norm()).isLessThan(0.001);
        assertThat(betweenFingertips(ARM.gripper().open()).norm())
                .isCloseTo(2 * ARM.gripper().open(), within(0.003));
        assertThat(Math.abs(betweenFingertips(0.005).unit().y())).isGreaterThan(0.95);
    }

    @Test
    void theSo101sHandPointsAlongTheFingersAndIsUprightWhenTheyCloseSideways() {
        assertThat(ARM.toolFromHand().apply(Vec3.X).distanceTo(Vec3.Z)).isLessThan(1e-4);
        Rotation hand =
                ARM.chain().forward(numbers("0 -0.3 0.1 1.4 -1.52")).rotation().times(ARM.toolFromHand());
        assertThat(hand.angleTo(Rotation.fromRollPitchYaw(0, 1.2, 0))).isLessThan(0.01);
    }

    /** The pose is the first frame of a clip that release 0.1.0 recorded at its home. */
    @Test
    void theSo101sHandLinkReachesThePosesOfTheOldProfile() {
        Pose stored = new Pose(new Vec3(0.21178, 0, 0.12321), Rotation.fromRollPitchYaw(0, 1, 0));
        Chain hand = SO101.tree().chainTo("hand_link");
        double[] joints = hand.inverse(stored, ARM.homeJoints(Posture.READY, 0));
        assertThat(hand.forward(joints).isNear(stored, 0.001, 0.05)).isTrue();
    }

    /** The point is 0.1 m along the fixed jaw's face. The maker's so100.urdf gave these, at its own zeros and signs. */
    @ParameterizedTest
    @CsvSource({
        "0 0 0 0 0, 0.39880 0.00038 0.22888",
        "0.7 0.4 -0.9 0.5 1.1, 0.32853 -0.24761 0.27710",
        "-1.9 -1.7 1.6 -1.6 2.8, 0.04119 0.02103 0.30873"
    })
    void theSo100HasItsToolWhereTheMakersModelHasIt(String joints, String position) {
        Pose tool = ProfileReader.read("so100").toolPose(Side.LEFT, numbers(joints));
        assertThat(tool.position().distanceTo(Vec3.of(numbers(position), 0))).isLessThan(5e-5);
        // So that an SO-101's leader and datasets fit it.
        assertThat(tool.angleTo(ARM.chain().forward(numbers(joints)))).isLessThan(1e-3);
    }

    /** The table of Astra's description. A star stands for both l and r. */
    @ParameterizedTest
    @CsvSource({
        "l1, PRISMATIC, base_link, -0.0405 0.065 0.227, 0 0 1.5708, 0, 1.2",
        "r1, PRISMATIC, base_link, -0.0405 -0.065 0.227, 0 0 -1.5708, 0, 1.2",
        "l2, REVOLUTE, link_l1, 0.068 0 0, 0 0 -0.18555, -1.57, 1.57",
        "r2, REVOLUTE, link_r1, 0.068 0 0, 0 0 0.18555, -1.57, 1.57",
        "l3, REVOLUTE, link_l2, 0.29812 0 0, 0 0 -1.3852, -1.57, 1.57",
        "r3, REVOLUTE, link_r2, 0.29812 0 0, 0 0 1.3852, -1.57, 1.57",
        "l4, REVOLUTE, link_l3, 0.265 0 -0.087, 3.1416 0 3.1416, -3.14, 3.14",
        "r4, REVOLUTE, link_r3, 0.265 0 -0.087, 3.1416 0 0, -3.14, 3.14",
        "*5, REVOLUTE, link_*4, 0 0 0, 1.5708 -1.5708 0, -1.57, 1.57",
        "l6, REVOLUTE, link_l5, 0 0 0, -1.5708 0 0, -1.57, 1.57",
        "r6, REVOLUTE, link_r5, 0 0 0, 1.5708 0 0, -1.57, 1.57",
        "*7r, PRISMATIC, link_*6, 0.078 0 0.195, 1.5708 -1.5708 0, 0, 0.06",
        "*7l, PRISMATIC, link_*6, 0.078 0 0.195, 1.5708 -1.5708 0, -0.06, 0",
        "*ee, FIXED, link_*6, 0.063 0 0.195, 0 -1.5708 0, 0, 0",
        "*ee_teleop, FIXED, link_*6, 0.020 0 0.195, 0 -1.5708 0, 0, 0",
        "head_pan, REVOLUTE, base_link, 0.05 0 1.429, -3.1416 0 0, -1.57, 1.57",
        "head_tilt, REVOLUTE, link_head_pan, 0 0 0, 1.5708 0 0, -3.14, 3.14"
    })
    void astraHasItsPublishedJoints(
            String name, Joint.Kind kind, String parent, String xyz, String rpy, double min, double max) {
        for (String side : List.of("l", "r")) {
            Joint joint = joint(Astra.PROFILE, "joint_" + name.replace("*", side));
            double[] angles = numbers(rpy);
            assertThat(joint.kind()).isEqualTo(kind);
            assertThat(joint.parent()).isEqualTo(parent.replace("*", side));
            assertThat(joint.child()).isEqualTo("link_" + name.replace("*", side));
            assertThat(joint.origin().position()).isEqualTo(Vec3.of(numbers(xyz), 0));
            assertThat(joint.origin().rotation().angleTo(Rotation.fromRollPitchYaw(angles[0], angles[1], angles[2])))
                    .isLessThan(1e-6);
            if (kind != Joint.Kind.FIXED) {
                assertThat(joint.axis()).isEqualTo(Vec3.Z);
                assertThat(joint.range()).isEqualTo(new Range(min, max));
            }
        }
    }

    /** From the inner edge at the tip of one pad to that of the other, in the hand's axes. */
    private static Vec3 betweenFingertips(double opening) {
        Map<String, Pose> links =
                SO101.tree().linkPoses(Map.of("gripper", ARM.gripper().jointAt(opening)));
        Solid fixed = pad("gripper_link", links);
        Solid moving = pad("moving_jaw_so101_v1_link", links);
        Vec3 fixedTip =
                fixed.pose().apply(new Vec3(fixed.size().x(), 0, -fixed.size().z()).times(0.5));
        Vec3 movingTip =
                moving.pose().apply(new Vec3(-moving.size().x(), -moving.size().y(), 0).times(0.5));
        return links.get("hand_link").rotation().inverse().apply(movingTip.minus(fixedTip));
    }

    private static Solid pad(String link, Map<String, Pose> links) {
        List<Solid> solids = SO101.tree().visuals().get(link);
        return solids.get(solids.size() - 1).placedAt(links.get(link));
    }

    private static Joint joint(RobotProfile profile, String name) {
        return profile.tree().joints().stream()
                .filter(joint -> joint.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static double[] numbers(String text) {
        return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }
}

package dev.teleopd.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.control.profile.Posture;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KinematicsTest {
    /** The poses that Astra's own description gives for these joints. */
    @ParameterizedTest
    @CsvSource({
        "LEFT, 0.25, 0, 0, 0, 0.251205, 0.379098, 0.920001, 1, -0.000004, -0.000004, 0.000029",
        "RIGHT, 0.25, 0, 0, 0, 0.251205, -0.379098, 0.919999, 1, 0.000004, 0, -0.000029",
        "LEFT, 0.45, 0, 0, 0, 0.138708, 0.233181, 0.920001, 1, -0.000004, -0.000004, 0.000029",
        "RIGHT, 0.45, 0, 0, 0, 0.138708, -0.233181, 0.919999, 1, 0.000004, 0, -0.000029",
        "LEFT, 0.25, 0.3, 0.4, 0.5, 0.237156, 0.333161, 0.999771, 0.946284, 0.210986, -0.226564, -0.093279",
        "RIGHT, 0.25, 0.3, 0.4, 0.5, 0.224091, -0.420994, 0.847896, 0.931584, 0.268522, 0.154090, -0.190533"
    })
    void forwardKinematicsMatchAstras(
            Side side,
            double halfTurns,
            double j4,
            double j5,
            double j6,
            double x,
            double y,
            double z,
            double qw,
            double qx,
            double qy,
            double qz) {
        double bend = Math.PI * halfTurns * (side == Side.LEFT ? 1 : -1);
        Pose tool = Astra.PROFILE.toolPose(side, new double[] {0.8, bend, -bend, j4, j5, j6});
        assertThat(tool.position().distanceTo(new Vec3(x, y, z))).isLessThan(2e-6);
        assertThat(tool.rotation().angleTo(new Rotation(qw, qx, qy, qz))).isLessThan(4e-6);
    }

    @Test
    void inverseKinematicsFindReachablePosesAndKeepToTheRanges() {
        Random random = new Random(5);
        Chain chain = Astra.PROFILE.arm(Side.LEFT).chain();
        double[] home = Astra.PROFILE.arm(Side.LEFT).homeJoints(Posture.READY, 0.8);
        for (int i = 0; i < 300; i++) {
            Pose goal = chain.forward(Arrays.stream(home)
                    .map(value -> value + random.nextDouble(-0.39, 0.39))
                    .toArray());
            assertThat(chain.forward(chain.inverse(goal, home)).isNear(goal, 1e-4, 1e-3))
                    .isTrue();

            double[] stretched = chain.inverse(Pose.at(random.nextDouble(-3, 3), 3, random.nextDouble(-3, 3)), home);
            for (int joint = 0; joint < stretched.length; joint++) {
                assertThat(chain.movingJoints().get(joint).range().contains(stretched[joint]))
                        .isTrue();
            }
        }
    }

    @Test
    void aMimicJointMirrorsItsMaster() {
        Map<String, Pose> links = Astra.PROFILE.tree().linkPoses(Map.of("joint_l7r", 0.03));
        assertThat(links.get("link_l7r").distanceTo(links.get("link_l7l"))).isCloseTo(0.06, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<robot><link name='a'>|line 1",
                "<sdf/>|not <robot>",
                "<robot><xacro:include/></robot>|xacro file",
                "<!DOCTYPE r [<!ENTITY e 'x'>]><robot/>|DOCTYPE",
                "<robot><link name='a'/><link name='b'/></robot>|exactly one link",
                "<robot><link name='a'/><joint name='j' type='fixed'><parent link='a'/><child link='z'/></joint></robot>|not defined",
                "<robot><joint name='j' type='ball'/></robot>|ball",
                "<robot><joint name='j' type='fixed'><origin xyz='0,1 0 0'/></joint></robot>|3 finite"
            })
    void aBadUrdfIsRefusedWithItsReason(String xml, String reason) {
        assertThatThrownBy(() -> Urdf.parse(xml))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(reason);
    }
}

package dev.teleopd.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.support.TextFile;
import dev.teleopd.testing.Saved;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What the URDFs of real robots hold. */
class UrdfTest {
    private static final String EXPANDED = """
            <?xml version="1.0" encoding="utf-8"?>
            <robot name="r" xmlns:xacro="http://www.ros.org/wiki/xacro">
              <!-- <xacro:include filename="$(find r)/r.xacro"/> -->
              <link name="world"/>
              <link name="base">
                <visual><geometry><mesh filename="package://r/meshes/absent.dae"/></geometry></visual>
                <collision><geometry><box size="0.4 0.3 0.2"/></geometry></collision>
              </link>
              <link name="arm"><visual><geometry><mesh filename="../absent.stl" scale="0.001 0.001 0.001"/></geometry></visual></link>
              <link name="finger"/>
              <link name="tip"/>
              <joint name="free" type="floating"><parent link="world"/><child link="base"/><axis xyz="0 0 0"/></joint>
              <joint name="turn" type="continuous"><parent link="base"/><child link="arm"/><axis xyz="0 0 1"/></joint>
              <joint name="tip" type="prismatic">
                <parent link="finger"/><child link="tip"/><limit upper="9"/><mimic joint="finger" multiplier="3" offset="0.5"/>
              </joint>
              <joint name="finger" type="prismatic">
                <parent link="arm"/><child link="finger"/><origin xyz="0.1 -0.2 0.3"/><limit upper="9"/>
                <mimic joint="turn" multiplier="2" offset="0.25"/>
              </joint>
              <transmission name="t"><joint name="turn"/></transmission>
              <gazebo reference="arm"><material>Gazebo/Grey</material></gazebo>
            </robot>
            """;

    @ParameterizedTest
    @EnumSource
    void itReadsTheSameHoweverItIsSaved(Saved saved, @TempDir Path directory) throws IOException {
        assertThat(Urdf.parse(TextFile.read(saved.write(directory.resolve("r.urdf"), EXPANDED))))
                .isEqualTo(Urdf.parse(EXPANDED));
    }

    @Test
    void aMimicOfAMimicFollowsTheJointThatMoves() {
        List<Joint> joints = Urdf.parse(EXPANDED).chainTo("tip").movingJoints();
        assertThat(joints).extracting(Joint::name).containsExactly("turn", "finger", "tip");
        assertThat(joints.get(0).range().contains(1000)).isTrue();
        assertThat(joints.get(2).mimic()).isEqualTo(new Joint.Mimic("turn", 6, 1.25));
    }

    @Test
    void aMeshGivesWayToCollisionShapesOrRods() {
        Map<String, List<Solid>> visuals = Urdf.parse(EXPANDED).visuals();
        assertThat(visuals.get("base")).extracting(Solid::size).containsExactly(new Vec3(0.4, 0.3, 0.2));
        assertThat(visuals.get("finger")).isEmpty();
        Solid rod = visuals.get("arm").get(1);
        assertThat(rod.pose().apply(Vec3.Z.times(rod.size().z() / 2)).distanceTo(new Vec3(0.1, -0.2, 0.3)))
                .isLessThan(1e-9);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<link name=\"tip\"/>|<xacro:gripper/>|this is a xacro file",
                "0.1 -0.2 0.3|${reach} 0 0|this is a xacro file",
                "<robot name|<!DOCTYPE robot [<!ENTITY e SYSTEM \"absent.xml\">]><robot name|a DOCTYPE is refused",
                "mimic joint=\"turn\"|mimic joint=\"tip\"|mimic each other",
                "xyz=\"0 0 1\"|xyz=\"0 0 0\"|joint turn needs an axis",
                "<limit upper|<limit lower=\"10\" upper|a lower limit below",
                "joint name=\"free\"|joint name=\"tip\"|two joints are named tip",
                "link name=\"world\"|link name=\"tip\"|two links are named tip"
            })
    void whatCannotBeUsedIsNamed(String good, String bad, String reason) {
        assertThatThrownBy(() -> Urdf.parse(EXPANDED.replace(good, bad)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(reason);
    }
}

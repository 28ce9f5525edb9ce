package dev.teleopd.hardware.driver.ros;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.app.config.Settings;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.DeviceSource;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.support.ConfigException;
import dev.teleopd.testing.Saved;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RosSettingsTest {
    @TempDir
    Path directory;

    @Test
    void anAddressMayOmitThePortAndCamerasDefaultToTheProfilesTopics() {
        Settings settings =
                Profiles.settings("WS://Ros_Box/Bridge", "astra", "head=auto", "top=ROS: top/Image", "desk=auto");
        RosbridgeAddress address = new RosbridgeAddress("ros_box", 9090, "/Bridge");
        assertThat(settings.cameras())
                .map(CameraSettings::source)
                .containsExactly(
                        new RosCamera.Spec(address, "/cam_head/image_raw"),
                        new RosCamera.Spec(address, "/top/Image"),
                        new DeviceSource.Spec("/dev/video_desk"));
    }

    @Test
    void aRosCameraNeedsARosbridgeAndAProperTopic() {
        assertThat(Profiles.settings("sim", "astra", "head=ros:/image@ws://[::1]:9091")
                        .cameras()
                        .get(0)
                        .source())
                .isEqualTo(new RosCamera.Spec(new RosbridgeAddress("[::1]", 9091, "/"), "/image"));
        assertThatThrownBy(() -> Profiles.settings("sim", "astra", "head=ros:/image@ws://r:0"))
                .hasMessageContaining("ros:TOPIC@ws://HOST:PORT");
        assertThatThrownBy(() -> Profiles.settings("sim", "astra", "head=ros:/image"))
                .hasMessageContaining("use --robot ws://HOST:9090");
        assertThatThrownBy(() -> Profiles.settings("ws://r", "astra", "head=ros:/my-camera"))
                .hasMessageContaining("must be a ROS topic");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                           | [/arm_controller/controller_state]
            controller_state: None       | []
            controller_state: arm/state  | [/arm/state]
            controller_state: [/a, /b]   | [/a, /b]
            """)
    void aTrajectoryControllersStateIsFoundByItsNameUnlessTheProfileSaysOtherwise(String line, String topics)
            throws IOException {
        Settings settings = Profiles.settings("ws://r", Profiles.write(directory, "so101", Profiles.DESK_ARM + line));
        assertThat(((RosDriver) settings.driver()).profile().controllerStates()).hasToString(topics);
    }

    @ParameterizedTest
    @EnumSource(Saved.class)
    void aProfileReadsAlikeHoweverItWasSaved(Saved saved) throws IOException {
        Path file = Path.of(Profiles.write(directory, "so101", Profiles.DESK_ARM));
        DriverSpec clean = Profiles.settings("ws://r", file.toString()).driver();
        saved.write(file, Files.readString(file));
        assertThat(Profiles.settings("ws://r", file.toString()).driver()).isEqualTo(clean);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            astra | goal: /left/target | gaol: /a | did you mean "goal"?
            astra | /left/target | /left target | ros.arms.left.goal must be a ROS topic
            astra | /right/target | /left/target | and so is ros.arms.left.goal
            astra | goal: /left/target | joints: {} | does not say commands: joints
            astra | TwistStamped | Twisted | must be one of Twist, TwistStamped
            astra | base: .* | '' | ros.base is missing, but the profile has this part
            astra | joint_head_tilt, | joint_head_tlit, | did you mean "joint_head_tilt"?
            astra | joint_head_tilt, | joint_head_pan, | names a joint twice
            astra | JointState | JointTrajectory | give each its own topic
            astra | joint_states: .* | tf: {moving: tf, fixed: tf_static, fixed_by_urdf: [joint_l1]} | names no fixed joint
            astra | joint_states: .* | '' | ros.joint_states is missing
            so101 | JointTrajectory, .* | Float64MultiArray} | give a list of 5 joints, in the controller's order
            so101 | JointTrajectory | JointState | only a JointTrajectory has a time
            so101 | joints: .* | goal: /goal | give joints instead
            so101 | joint_states: | head: | the profile has no such part
            so101 | (?s).+ | '' | ros is missing; a robot on rosbridge needs this section
            """)
    void aMistakeIsNamedWithItsLineAndCure(String robot, String right, String wrong, String message)
            throws IOException {
        String section = (robot.equals("astra") ? Profiles.STANDARD : Profiles.DESK_ARM).replaceAll(right, wrong);
        String file = Profiles.write(directory, robot, section);
        assertThatThrownBy(() -> Profiles.settings("ws://r", file))
                .isInstanceOf(ConfigException.class)
                .hasMessageMatching(".*robot.yaml:\\d+: .*")
                .hasMessageContaining(message);
    }
}

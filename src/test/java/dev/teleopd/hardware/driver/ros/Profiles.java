package dev.teleopd.hardware.driver.ros;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.support.Clock;
import dev.teleopd.support.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;

/** Settings for a robot on rosbridge, read as the daemon reads them. */
final class Profiles {
    /** The desk arm as ros2_control would offer it. */
    static final String DESK_ARM = """
            arms:
              left:
                joints: {topic: /arm_controller/joint_trajectory, type: JointTrajectory, seconds: 0.05}
                gripper: {topic: gripper_controller/commands, type: std_msgs/msg/Float64MultiArray}
            joint_states: /joint_states
            """;

    /** A robot of Astra's shape with only standard messages. */
    static final String STANDARD = """
            base_frame: robot/base
            arms:
              left:
                goal: /left/target
                gripper: {topic: /joint_command, type: JointState}
              right:
                goal: /right/target
                gripper: none
            head: {topic: /joint_command, type: JointState, order: [joint_head_tilt, joint_head_pan]}
            base: {topic: /cmd_vel, type: TwistStamped, rate: 20}
            joint_states: /joint_states
            """;

    /** The same with poses from TF, for which it needs the fixed transforms. */
    static final String BY_TF = STANDARD.replace("base_frame: robot/base", "tf: {moving: /tf, fixed: /tf_static}")
            .replace("TwistStamped", "Twist");

    private Profiles() {}

    static Settings settings(String robot, String profile, String... cameras) {
        Overrides overrides = new Overrides(Map.of()).flag("robot", robot).flag("profile", profile);
        Arrays.stream(cameras).forEach(overrides::camera);
        return new SettingsReader(overrides).read();
    }

    /** Writes a built-in profile with another section {@code ros}, and returns its path. */
    static String write(Path directory, String builtIn, String ros) throws IOException {
        Files.writeString(
                directory.resolve(builtIn + ".urdf"),
                TextFile.bundled("robots/" + builtIn + ".urdf").orElseThrow());
        String shape = TextFile.bundled("robots/" + builtIn + ".yaml")
                .orElseThrow()
                .replaceFirst("(?ms)^ros:.*?(?=^\\w|\\z)", "");
        return Files.writeString(directory.resolve("robot.yaml"), shape + "ros:\n" + ros.indent(2))
                .toString();
    }

    static RosRobot robot(Rosbridge bridge, String profile, Clock clock) {
        Settings settings = settings("ws://" + bridge.address(), profile);
        RosDriver ros = (RosDriver) settings.driver();
        return new RosRobot(ros.address(), ros.profile(), settings.profile(), clock);
    }
}

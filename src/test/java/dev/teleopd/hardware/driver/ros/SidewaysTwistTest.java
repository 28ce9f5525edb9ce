package dev.teleopd.hardware.driver.ros;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.Settings;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.Side;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SidewaysTwistTest {
    @Test
    void theSidewaysVelocityIsLinearYInBothDirections(@TempDir Path directory) throws Exception {
        String ros = Profiles.DESK_ARM + "base: {topic: /cmd_vel, type: Twist}\nodometry: /odom\n";
        Path file = Files.writeString(directory.resolve("robot.yaml"), "extends: lekiwi\nros:\n" + ros.indent(2));
        Settings settings = Profiles.settings("ws://robot", file.toString());
        RosProfile topics = ((RosDriver) settings.driver()).profile();

        CommandQueue commands = new CommandQueue(topics);
        commands.drive(new RobotCommand.Base(0, 0.2, 0), 0);
        assertThat(commands.due(0).get(0).at("/msg/linear/y").asDouble()).isEqualTo(0.2);
        commands.stopBase();
        assertThat(commands.due(0).get(0).at("/msg/linear/y").asDouble(1)).isZero();

        StateAssembler measurements = new StateAssembler(topics, settings.profile());
        ObjectNode odometry = Published.odometry(Pose.IDENTITY, 0, 0, 1);
        odometry.withObject("/twist/twist/linear").put("y", -0.1);
        measurements.accept("/odom", odometry, 0);
        measurements.accept(
                "/joint_states",
                Published.joints(settings.profile().arm(Side.LEFT).chain().named(new double[5]), 1),
                0);
        assertThat(measurements.state(0.1).lateral()).isEqualTo(-0.1);
    }
}

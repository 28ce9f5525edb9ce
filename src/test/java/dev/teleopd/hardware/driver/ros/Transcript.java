package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.support.Json;
import dev.teleopd.support.OpenCvLibrary;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.Heard;
import dev.teleopd.testing.StepClock;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** For checks/interop/ros: has the driver and a camera send all that they can, and prints it with the stand-in's definitions. */
final class Transcript {
    private Transcript() {}

    public static void main(String[] arguments) throws IOException {
        Path directory = Path.of(arguments[0]);
        ObjectNode all = Json.object().set("definitions", new ObjectMapper().valueToTree(Definitions.TYPES));
        Arrays.stream(RosMessageType.values()).map(RosMessageType::fullName).forEach(all.putArray("kinds")::add);
        ArrayNode runs = all.putArray("runs");
        record("astra", runs.addArray());
        record(Profiles.write(directory, "astra", Profiles.STANDARD), runs.addArray());
        record(Profiles.write(directory, "so101", Profiles.DESK_ARM), runs.addArray());
        System.out.println(all);
    }

    private static void record(String profileName, ArrayNode run) {
        RobotProfile profile = ProfileReader.read(profileName);
        try (Rosbridge bridge = new Rosbridge();
                RosRobot robot = Profiles.robot(bridge, profileName, new StepClock())) {
            robot.start(new Heard());
            Await.until(
                    "the connection", () -> !bridge.published("/teleopd/echo").isEmpty());
            profile.arms().forEach((side, arm) -> {
                double[] home = arm.homeJoints(Posture.READY, profile.startLift());
                if (profile.takesJoints()) {
                    robot.moveJoints(side, arm.chain().named(home));
                } else {
                    robot.moveArm(side, new ArmGoal(arm.chain().forward(home), Optional.of(Pose.at(1, 0, 1))));
                }
                robot.moveGripper(side, 0.02);
            });
            robot.moveHead(0, 1);
            robot.driveBase(0.25, -0.5);
            robot.reset();
            robot.done();
            OpenCvLibrary.load();
            bridge.addPublisher("/camera", "sensor_msgs/Image", Rosbridge.Qos.RELIABLE);
            RosCamera.Spec source = new RosCamera.Spec(bridge.address(), "/camera");
            RosCamera camera =
                    new RosCamera(source, new CameraSettings("a", source, 64, 36, 30, 0, 500), new StepClock());
            Await.until("the camera", () -> bridge.isSubscribed("/camera"));
            camera.close();
            robot.driveBase(0, 0);
            robot.close();
            if (!bridge.refusals.isEmpty()) {
                throw new AssertionError(bridge.refusals);
            }
            run.addAll(bridge.transcript);
        }
    }
}

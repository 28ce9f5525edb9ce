package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Json;
import dev.teleopd.support.Threads;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Astra's ROS nodes behind the stand-in, with their traps: the base travels 0.1 s for each message, a wrong joint name
 * ends a driver, TF is 5 mm off, each node reports only its own joints, and the cameras leave {@code step} at zero.
 */
final class AstraStack {
    static final List<String> CAMERAS =
            List.of("/cam_head/image_raw", "/left/cam_wrist/image_raw", "/right/cam_wrist/image_raw");
    private static final RobotProfile PROFILE = ProfileReader.read("astra");

    final Map<String, Double> joints = new ConcurrentHashMap<>();
    /** The patterns of the joint names of each node that still runs. */
    final Set<String> nodes = new CopyOnWriteArraySet<>(
            List.of("joint_l1", "joint_l[2-6]", "joint_l7.", "joint_r1", "joint_r[2-6]", "joint_r7.", "joint_head_.*"));

    private final Rosbridge bridge;
    private double travel;
    private double speed;
    /** The robot's clock is years from ours. */
    private long stamp = 1_500_000_000L * 1_000_000_000;

    AstraStack(Rosbridge bridge) {
        this.bridge = bridge;
        PROFILE.tree().joints().stream()
                .filter(joint -> joint.kind() != Joint.Kind.FIXED)
                .forEach(joint -> joints.put(joint.name(), 0.0));
        for (Side side : Side.values()) {
            String prefix = "/" + side.key();
            ArmProfile arm = PROFILE.arm(side);
            joints.putAll(arm.chain().named(arm.homeJoints(Posture.READY, 0.8)));
            bridge.addSubscriber(
                    prefix + "/goal_pose", "geometry_msgs/PoseStamped", goal -> solve(side, goal.get("pose")));
            driver(prefix + "/arm/gripper_joint_command", "joint_" + side.key().charAt(0) + "7r");
            Stream.of("/ik_error", "/arm/error", "/lift/error")
                    .forEach(topic -> bridge.addPublisher(prefix + topic, "std_msgs/String", Rosbridge.Qos.RELIABLE));
        }
        driver("/head/joint_command", "joint_head_pan", "joint_head_tilt");
        bridge.addSubscriber("/cmd_vel", "geometry_msgs/Twist", twist -> {
            speed = twist.at("/linear/x").asDouble();
            travel += 0.1 * speed;
        });
        bridge.addPublisher("/tf", "tf2_msgs/TFMessage", Rosbridge.Qos.RELIABLE);
        bridge.addPublisher("/joint_states", "sensor_msgs/JointState", Rosbridge.Qos.RELIABLE);
        bridge.addPublisher("/odom", "nav_msgs/Odometry", Rosbridge.Qos.RELIABLE);
        CAMERAS.forEach(topic -> bridge.addPublisher(topic, "sensor_msgs/Image", Rosbridge.Qos.BEST_EFFORT));
        bridge.addPublisher("/tf_static", "tf2_msgs/TFMessage", Rosbridge.Qos.RETAINED);
        bridge.publish(
                "/tf_static",
                Published.transforms(PROFILE.tree().joints().stream()
                        .filter(joint -> joint.kind() == Joint.Kind.FIXED)
                        .map(joint -> Published.transform(
                                joint.parent(),
                                joint.child(),
                                joint.name().endsWith("_teleop")
                                        ? Pose.at(0, 0, 0.005).times(joint.origin())
                                        : joint.origin(),
                                stamp))
                        .toList()));
    }

    /** For the browser tests: prints its address, then each command and each refusal, until its input ends. */
    public static void main(String[] arguments) throws IOException {
        Rosbridge bridge = new Rosbridge();
        AstraStack astra = new AstraStack(bridge);
        System.out.println("ws://" + bridge.address());
        Threads.periodic("astra", 0.04, () -> {
                    astra.report();
                    astra.film();
                    while (!bridge.transcript.isEmpty()) {
                        System.out.println(bridge.transcript.remove());
                    }
                    while (!bridge.refusals.isEmpty()) {
                        System.out.println(Json.object().put("refusal", bridge.refusals.remove()));
                    }
                })
                .start();
        System.in.readAllBytes();
    }

    Pose tool(Side side) {
        Chain chain = PROFILE.arm(side).chain();
        return chain.forward(chain.valuesIn(joints).orElseThrow());
    }

    void report() {
        bridge.run(() -> {
            stamp += 10_000_000;
            Pose place = Pose.at(travel, 0, 0);
            bridge.publish("/odom", Published.odometry(place, speed, 0, stamp));
            bridge.publish(
                    "/tf", Published.transforms(List.of(Published.transform("odom", "base_link", place, stamp))));
            for (String node : nodes) {
                List<Joint> own = PROFILE.tree().joints().stream()
                        .filter(joint -> joint.name().matches(node) && joints.containsKey(joint.name()))
                        .toList();
                bridge.publish(
                        "/joint_states",
                        Published.joints(
                                own.stream().collect(Collectors.toMap(Joint::name, joint -> joints.get(joint.name()))),
                                stamp));
                bridge.publish(
                        "/tf",
                        Published.transforms(own.stream()
                                .map(joint -> Published.transform(
                                        joint.parent(),
                                        joint.child(),
                                        joint.parentFromChild(joints.get(joint.name())),
                                        stamp))
                                .toList()));
            }
        });
    }

    /** Red, with a green that changes. */
    private void film() {
        byte[] rgb = new byte[160 * 90 * 3];
        for (int i = 0; i < rgb.length; i += 3) {
            rgb[i] = (byte) 220;
            rgb[i + 1] = (byte) (stamp / 10_000_000 * 3 % 80);
        }
        CAMERAS.forEach(topic -> bridge.publish(topic, Published.image("rgb8", 160, 90, 0, rgb)));
    }

    private void solve(Side side, JsonNode pose) {
        Pose goal = new Pose(
                new Vec3(
                        pose.at("/position/x").asDouble(),
                        pose.at("/position/y").asDouble(),
                        pose.at("/position/z").asDouble()),
                new Rotation(
                        pose.at("/orientation/w").asDouble(),
                        pose.at("/orientation/x").asDouble(),
                        pose.at("/orientation/y").asDouble(),
                        pose.at("/orientation/z").asDouble()));
        Chain chain = PROFILE.arm(side).chain();
        double[] solved = chain.inverse(goal, chain.valuesIn(joints).orElseThrow());
        if (chain.forward(solved).isNear(goal, 0.001, 0.001)) {
            joints.putAll(chain.named(solved));
        } else {
            bridge.publish("/" + side.key() + "/ik_error", Published.text("IK failed"));
        }
    }

    private void driver(String topic, String... names) {
        bridge.addSubscriber(topic, "astra_controller_interfaces/JointCommand", command -> {
            if (!command.path("name")
                            .valueStream()
                            .map(JsonNode::asText)
                            .toList()
                            .equals(List.of(names))
                    || command.path("position_cmd").size() != names.length) {
                nodes.removeIf(names[0]::matches);
                throw new IllegalStateException("the driver has ended");
            }
            for (int i = 0; i < names.length; i++) {
                joints.put(names[i], command.get("position_cmd").get(i).asDouble());
            }
        });
    }
}

package dev.teleopd.hardware.driver.ros;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.hardware.driver.ReconnectingClient;
import dev.teleopd.hardware.driver.RobotErrorReporter;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Drives a ROS 2 robot through rosbridge. Without a connection commands are dropped, not queued. */
public final class RosRobot implements Robot {
    private final RosbridgeAddress address;
    private final RosProfile ros;
    private final RobotProfile profile;
    private final Clock clock;
    private final ReconnectingClient client;
    private volatile @Nullable RobotConnection connection;
    private volatile boolean everDriven;

    public RosRobot(RosbridgeAddress address, RosProfile ros, RobotProfile profile, Clock clock) {
        this.address = address;
        this.ros = ros;
        this.profile = profile;
        this.clock = clock;
        this.client = address.client("robot-ros");
    }

    @Override
    public void start(RobotListener listener) {
        RobotErrorReporter errorReporter = new RobotErrorReporter(listener, clock);
        client.start(
                pipeline -> new RobotConnection(
                                pipeline.channel(),
                                ros,
                                profile,
                                clock,
                                listener,
                                errorReporter,
                                this::onConnected,
                                client::succeeded)
                        .install(address),
                what -> {
                    connection = null;
                    errorReporter.fault("rosbridge at " + address + " " + what);
                });
    }

    @Override
    public void moveArm(Side side, ArmGoal goal) {
        RosProfile.Arm arm = arm(side);
        List<ObjectNode> operations = new ArrayList<>();
        BiConsumer<Optional<String>, Pose> add = (topic, pose) -> topic.ifPresent(
                name -> operations.add(RosMessages.publish(name, RosMessages.poseStamped(ros.baseFrame(), pose))));
        add.accept(arm.goal(), goal.baseFromTool());
        add.accept(arm.inactiveGoal(), goal.baseFromTool());
        goal.baseFromCamera().ifPresent(camera -> add.accept(arm.cameraPose(), camera));
        post(commands -> commands.stream(side, operations));
    }

    @Override
    public void moveJoints(Side side, Map<String, Double> positions) {
        arm(side).joints().ifPresent(topic -> move(topic, positions));
    }

    @Override
    public void moveGripper(Side side, double openingMetres) {
        ArmProfile.GripperProfile gripper = profile.arm(side).gripper();
        arm(side).gripper().ifPresent(topic -> move(topic, Map.of(gripper.joint(), gripper.jointAt(openingMetres))));
    }

    @Override
    public void moveHead(double panRadians, double tiltRadians) {
        ros.head().ifPresent(topic -> {
            RobotProfile.HeadProfile head = profile.head().orElseThrow();
            move(topic, Map.of(head.panJoint(), panRadians, head.tiltJoint(), tiltRadians));
        });
    }

    @Override
    public void driveBase(double metresPerSecond, double radiansPerSecond) {
        driveBase(metresPerSecond, 0, radiansPerSecond);
    }

    @Override
    public void driveBase(double forward, double left, double turn) {
        RobotCommand.Base velocity = new RobotCommand.Base(forward, left, turn);
        if (!velocity.equals(RobotCommand.Base.ZERO)) {
            everDriven = true;
        }
        post(commands -> commands.drive(velocity, clock.seconds()));
    }

    @Override
    public void reset() {
        ros.reset().ifPresent(this::signal);
    }

    @Override
    public void done() {
        ros.done().ifPresent(this::signal);
    }

    @Override
    public void close() {
        client.close(channel -> Optional.ofNullable(connection)
                .ifPresentOrElse(
                        RobotConnection::closeGracefully, () -> ReconnectingClient.disconnect(channel, "was left")));
    }

    /** A stop may have been lost with the last connection, and a base without a time-out would still be driving. */
    private void onConnected(RobotConnection opened) {
        if (everDriven) {
            opened.post(commands -> commands.drive(RobotCommand.Base.ZERO, clock.seconds()));
        }
        connection = opened;
    }

    private void move(RosProfile.JointTopic topic, Map<String, Double> positions) {
        List<Double> ordered = topic.names().stream()
                .map(name -> requireNonNull(positions.get(name), name))
                .toList();
        post(commands -> commands.stream(
                topic, List.of(RosMessages.publish(topic.topic(), RosMessages.joints(topic, ordered)))));
    }

    private void signal(String topic) {
        post(commands ->
                commands.signal(RosMessages.publish(topic, Json.object().put("data", true))));
    }

    private void post(Consumer<CommandQueue> change) {
        RobotConnection open = connection;
        if (open != null) {
            open.post(change);
        }
    }

    private RosProfile.Arm arm(Side side) {
        return requireNonNull(ros.arms().get(side));
    }
}

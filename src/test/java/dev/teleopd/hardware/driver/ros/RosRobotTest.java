package dev.teleopd.hardware.driver.ros;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mockito.AdditionalAnswers.delegatesTo;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.mock;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.daemon.Hardware;
import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.Heard;
import dev.teleopd.testing.StepClock;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The driver on a real socket. Its clock moves only when a test steps it. */
class RosRobotTest {
    private static final String ECHO = "/teleopd/echo";

    private final Rosbridge bridge = new Rosbridge();
    private final StepClock clock = new StepClock();
    private final Heard heard = new Heard();
    private AstraStack astra;
    private RosRobot robot;

    @AfterEach
    void stop() {
        if (robot != null) {
            robot.close();
        }
        bridge.close();
        assertThat(bridge.refusals).isEmpty();
    }

    @Test
    void startingAndClosingPublishNoCommand() {
        startAstra();
        pass(0.3);
        robot.close();
        assertThat(commands()).isEmpty();
        assertThat(heard.faults).isEmpty();
    }

    @Test
    void drivesEachPartOfAstraAndReportsIt() {
        startAstra();
        Pose goal = Pose.at(0.03, 0, 0.02).times(astra.tool(Side.LEFT));
        robot.moveArm(Side.LEFT, new ArmGoal(goal, Optional.of(Pose.at(1, 0, 1.5))));
        robot.moveGripper(Side.RIGHT, 0.04);
        robot.moveHead(0.2, 1.06);
        robot.driveBase(0.25, -0.5);
        robot.reset();
        robot.done();
        Await.until("done", () -> !bridge.published("/done").isEmpty());
        RobotState state = stateWhere(reported -> reported.head().equals(Optional.of(new RobotState.Head(0.2, 1.06))));
        assertThat(state.tool(Side.LEFT).orElseThrow().distanceTo(goal)).isLessThan(1e-5);
        assertThat(state.gripper(Side.RIGHT).orElseThrow()).isCloseTo(0.04, within(1e-9));
        assertThat(state.base()).contains(new RobotState.Base(0.25, 0, 0.025, 0, 0));
        assertThat(state.joints()).isEqualTo(astra.joints);
        assertThat(bridge.published("/left/goal_pose_inactive")).isEqualTo(bridge.published("/left/goal_pose"));
        assertThat(bridge.published("/left/cam_pose")
                        .get(0)
                        .at("/pose/position/z")
                        .asDouble())
                .isEqualTo(1.5);
        assertThat(bridge.published("/cmd_vel").get(0).at("/angular/z").asDouble())
                .isEqualTo(-0.5);
        assertThat(commands()).endsWith("/reset", "/done");
    }

    @Test
    void sendingTheReportedPoseBackMovesNothingThoughTfIsOff() {
        startAstra();
        Pose before = astra.tool(Side.RIGHT);
        for (int engagement = 1; engagement <= 3; engagement++) {
            robot.moveArm(
                    Side.RIGHT,
                    new ArmGoal(stateWhere(any -> true).tool(Side.RIGHT).orElseThrow(), Optional.empty()));
            pass(0.1);
        }
        assertThat(bridge.published("/right/goal_pose")).hasSize(3);
        assertThat(astra.tool(Side.RIGHT).distanceTo(before)).isLessThan(1e-6);
    }

    @Test
    void theBaseTravelsWhatWasAskedHoweverOftenItIsAsked() {
        startAstra();
        for (int turn = 1; turn <= 10; turn++) {
            for (int repeat = 0; repeat < 50; repeat++) {
                robot.driveBase(0.5, 0);
            }
            int turns = turn;
            Await.until("the turn", () -> bridge.published("/cmd_vel").size() >= turns);
            if (turn < 10) {
                pass(0.1);
            }
        }
        robot.driveBase(0, 0);
        assertThat(stateWhere(state -> state.base().orElseThrow().linear() == 0)
                        .base()
                        .orElseThrow()
                        .x())
                .isCloseTo(0.5, within(1e-9));
    }

    @Test
    void errorsReachTheOperatorUnderTheirLabels() {
        startAstra();
        robot.moveArm(Side.LEFT, new ArmGoal(Pose.at(3, 0, 1), Optional.empty()));
        Await.until("the error", () -> !heard.messages.isEmpty());
        bridge.publish("/right/lift/error", Published.text("Joint #1 reach limit"));
        bridge.sendText("{\"op\":\"status\",\"level\":\"error\",\"msg\":\"no such type\"}");
        Await.until("the errors", () -> heard.messages.size() == 3);
        assertThat(heard.messages)
                .containsExactly(
                        "[IK Left]\nIK failed", "[Lift Right]\nJoint #1 reach limit", "[rosbridge]\nno such type");
    }

    @Test
    void oneDeadNodeIsAFaultThoughTheOthersKeepPublishing() {
        startAstra();
        astra.nodes.remove("joint_r1");
        for (int i = 0; i < 8; i++) {
            if (i < 5) {
                robot.driveBase(0.2, 0);
            }
            pass(0.1);
        }
        assertThat(fault()).contains("link_r1 on /tf is older than 500 ms");
        heard.states.clear();
        pass(0.1);
        assertThat(heard.states).isEmpty();
        assertThat(lastSpeed()).isZero();
        astra.nodes.add("joint_r1");
        stateWhere(any -> true);
    }

    @Test
    void aRobotThatStartsAfterUsIsFoundWithItsRetainedTransforms(@TempDir Path directory) throws IOException {
        start(Profiles.write(directory, "astra", Profiles.BY_TF));
        astra = new AstraStack(bridge);
        for (int i = 0; i < 9; i++) {
            pass(0.1);
        }
        assertThat(heard.states).isEmpty();
        pass(0.11);
        assertThat(fault()).contains("/tf and /tf_static do not lead from base_link to link_lee_teleop");
        stateWhere(any -> true);
    }

    @Test
    void afterAReconnectItAdvertisesAgainAndSendsOnlyABaseStop() {
        startAstra();
        robot.driveBase(0.3, 0);
        robot.moveHead(0, 1);
        Await.until("the commands", () -> commands().size() == 2);
        // These wait for their turn.
        robot.driveBase(0.6, 0);
        robot.moveHead(0.5, 1);
        bridge.transcript.clear();
        bridge.dropConnections();
        assertThat(fault()).isEqualTo("rosbridge at " + bridge.address() + " closed the connection");
        stateWhere(any -> true);
        pass(0.1);
        assertThat(commands()).containsExactly("/cmd_vel");
        assertThat(lastSpeed()).isZero();
    }

    @Test
    void commandsThatRosbridgeSitsOnAreDroppedByHangingUp() {
        startAstra();
        pass(0.1);
        bridge.delayMillis = 60_000;
        robot.moveHead(0.5, 1);
        keepTimeUntilFault();
        assertThat(fault()).contains("lags by more than 500 ms");
        assertThat(commands()).isEmpty();
    }

    @Test
    void aRosbridgeThatStopsReadingLosesItsConnectionEvenWithoutTheEcho() {
        bridge.loopsBack = false;
        startAstra();
        for (int i = 0; i < 8; i++) {
            pass(0.1);
        }
        assertThat(heard.faults).isEmpty();
        bridge.eachConnection(channel -> channel.config().setAutoRead(false));
        keepTimeUntilFault();
        assertThat(fault()).contains("lags by more than 500 ms");
    }

    @Test
    void theLastStopGetsThroughASlowRosbridge() {
        startAstra();
        robot.driveBase(0.3, 0);
        Await.until("the start", () -> !commands().isEmpty());
        bridge.delayMillis = 10;
        robot.driveBase(0, 0);
        robot.close();
        assertThat(lastSpeed()).isZero();
    }

    @Test
    void theGoalThatEndsAMoveGetsThroughAClose() {
        startAstra();
        robot.moveHead(0.5, 1);
        Await.until("the move", () -> !commands().isEmpty());
        // The clock stands still, so its turn never comes.
        robot.moveHead(0.25, 1);
        robot.close();
        assertThat(astra.joints).containsEntry("joint_head_pan", 0.25);
    }

    @Test
    void theGoalThatEndsAMoveGetsThroughAGapInTheState() {
        startAstra();
        astra.nodes.remove("joint_r1");
        // Once this is heard, so is that node's last message.
        astra.joints.put("joint_head_tilt", 0.5);
        stateWhere(state -> state.head().equals(Optional.of(new RobotState.Head(0, 0.5))));
        pass(0.1);
        pass(0.395);
        robot.moveHead(0.5, 1);
        Await.until("the move", () -> !commands().isEmpty());
        robot.moveHead(0.25, 1);
        clock.advance(0.01);
        assertThat(fault()).contains("link_r1 on /tf is older");
        pass(0.1);
        Await.until("the goal", () -> astra.joints.get("joint_head_pan") == 0.25);
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
    void whatIsNotFiniteIsAFalseStateOnlyIfAnArmDependsOnIt(double odd) {
        startAstra();
        ObjectNode odometry = Published.odometry(Pose.at(7, 0, 0), 0.125, 0, 0);
        odometry.withObject("/pose").putArray("covariance").add(odd);
        odometry.withObject("/pose/pose/position").put("z", odd);
        odometry.withObject("/twist/twist/linear").put("y", odd);
        bridge.publish("/odom", odometry);
        ObjectNode joints = Published.joints(Map.of("joint_head_pan", 0.5, "joint_l7r", odd, "wheel", odd), 0);
        joints.putArray("effort").add(odd).add(odd).add(odd);
        bridge.publish("/joint_states", joints);
        bridge.publish("/tf", Published.transforms(List.of(spoilt("link_l1", "marker", odd))));
        Await.until(
                "the rest of those messages",
                () -> heard.states.stream()
                        .anyMatch(state -> state.base().orElseThrow().linear() == 0.125
                                && state.head()
                                        .filter(head -> head.pan() == 0.5)
                                        .isPresent()));
        bridge.publish("/tf", Published.transforms(List.of(spoilt("base_link", "link_l1", odd))));
        Await.until("a false state", () -> !heard.falseStates.isEmpty());
        assertThat(heard.falseStates).singleElement().asString().startsWith("link_l1 on /tf is unusable");
        assertThat(heard.messages).isEmpty();
        assertThat(heard.faults).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"/tf_static, false", "/tf_static tf_static, true"})
    void aSecondClientOfTheFixedTransformsStillLearnsWhereTheArmsAre(
            String shared, boolean fromUrdf, @TempDir Path directory) throws IOException {
        bridge.sharedTopics.addAll(List.of(shared.split(" ")));
        bridge.addPublisher("/tf_static", "tf2_msgs/TFMessage", Rosbridge.Qos.RETAINED);
        bridge.publish(
                "/tf_static",
                Published.transforms(List.of(Published.transform("base_link", "lidar", Pose.IDENTITY, 1))));
        astra = new AstraStack(bridge);
        start(Profiles.write(directory, "astra", Profiles.BY_TF));
        for (int i = 0; i < 25; i++) {
            pass(0.1);
        }
        assertThat(stateWhere(any -> true).tool(Side.LEFT).orElseThrow().distanceTo(astra.tool(Side.LEFT)))
                .as("Astra's TF is 5 mm off its URDF")
                .isCloseTo(fromUrdf ? 0 : 0.005, within(1e-6));
        assertThat(heard.messages.stream().anyMatch(text -> text.contains("the profile's URDF stands in")))
                .isEqualTo(fromUrdf);
    }

    @Test
    void aNewerRosbridgeIsAskedForTheFixedTransformsThatAreYetToBeRetained(@TempDir Path directory) throws IOException {
        bridge.newer = true;
        start(Profiles.write(directory, "astra", Profiles.BY_TF));
        astra = new AstraStack(bridge);
        // The clock stands still, so no subscription is renewed.
        stateWhere(any -> true);
    }

    @Test
    void aTrajectoryControllersReferenceIsTheArmsTarget(@TempDir Path directory) throws IOException {
        start(Profiles.write(directory, "so101", Profiles.DESK_ARM));
        RobotProfile profile = ProfileReader.read("so101");
        Chain chain = profile.arm(Side.LEFT).chain();
        double[] target = {0.1, 0.2, 0.3, 0.4, 0.5};
        bridge.publish("/arm_controller/controller_state", Published.reference(chain.named(target), 1));
        reportJoints(profile);
        assertThat(heard.states.peek().targets().joints()).isEqualTo(chain.named(target));
        assertThat(heard.states.peek().targets().tool(Side.LEFT)).contains(chain.forward(target));
    }

    @Test
    void rubbishIsNamedAndPassedOver() {
        startAstra();
        bridge.sendText("<html>");
        bridge.sendText("{\"op\":\"publish\",\"topic\":\"/tf\",\"msg\":{\"transforms\":[{\"header\":7}]}}");
        bridge.sendText(
                "{\"op\":\"publish\",\"topic\":\"/joint_states\",\"msg\":{\"name\":[\"a\",\"b\"],\"position\":[1]}}");
        IntStream.range(0, 100).forEach(i -> bridge.sendText("[".repeat(1000)));
        pass(0.1);
        stateWhere(any -> true);
        assertThat(heard.messages)
                .containsExactly(
                        "Ignored a message from rosbridge: it is not valid JSON",
                        "Ignored a message from /tf: a transform must name its two frames",
                        "Ignored a message from /joint_states: it must have a position for each name");
        assertThat(heard.faults).isEmpty();
    }

    @Test
    void anOversizedMessageEndsTheConnection() {
        startAstra();
        bridge.sendText("x".repeat(2 << 20));
        assertThat(fault()).endsWith("sent a message larger than 1 MiB");
    }

    @Test
    void aFloodEndsTheConnection() {
        startAstra();
        bridge.run(() -> IntStream.range(0, 10_100).forEach(i -> bridge.sendText("{\"op\":\"status\"}")));
        assertThat(fault()).contains("sends more than 5000 messages a second");
    }

    @Test
    void aFailureWhileReportingEndsTheConnectionAloud() {
        astra = new AstraStack(bridge);
        robot = Profiles.robot(bridge, "astra", clock);
        RobotListener failing = mock(delegatesTo(heard));
        doThrow(new IllegalStateException("no room for states")).when(failing).onState(any());
        robot.start(failing);
        Await.until("a fault", () -> {
            astra.report();
            clock.advance(0.002);
            return !heard.faults.isEmpty();
        });
        assertThat(fault()).contains("no room for states");
    }

    @ParameterizedTest
    @CsvSource({"404 Not Found, 0, 404", "200 OK, 20000, a web page"})
    void aServerThatIsNoWebSocketIsNamed(String status, int length, String named) throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Settings settings = Profiles.settings("ws://127.0.0.1:" + server.getLocalPort(), "astra");
            try (Robot driver = Hardware.of(settings, clock).robot()) {
                driver.start(heard);
                try (Socket socket = server.accept()) {
                    socket.getOutputStream()
                            .write(("HTTP/1.1 " + status + "\r\nContent-Length: " + length + "\r\n\r\n")
                                    .getBytes(UTF_8));
                    assertThat(fault()).contains("does not answer as a WebSocket", named, "check the port");
                }
            }
        }
    }

    @Test
    void aRobotWithStandardMessagesNeedsOnlyAProfile(@TempDir Path directory) throws IOException {
        start(Profiles.write(directory, "astra", Profiles.STANDARD));
        reportJoints(Astra.PROFILE);
        robot.moveArm(Side.RIGHT, new ArmGoal(Pose.at(0.3, -0.3, 0.9), Optional.empty()));
        robot.moveGripper(Side.LEFT, 0.01);
        robot.moveGripper(Side.RIGHT, 0.01);
        robot.moveHead(0.1, 0.2);
        robot.driveBase(0.3, 0);
        robot.done();
        Await.until("the commands", () -> commands().size() == 4);
        assertThat(bridge.published("/right/target")
                        .get(0)
                        .at("/header/frame_id")
                        .asText())
                .isEqualTo("robot/base");
        assertThat(bridge.published("/joint_command"))
                .map(message -> message.get("name") + "=" + message.get("position"))
                .containsExactly("[\"joint_l7r\"]=[0.01]", "[\"joint_head_tilt\",\"joint_head_pan\"]=[0.2,0.1]");
        assertThat(bridge.published("/cmd_vel").get(0).at("/twist/linear/x").asDouble())
                .isEqualTo(0.3);
    }

    @Test
    void anArmThatTakesJointsGetsTrajectoriesThatStartOnArrival(@TempDir Path directory) throws IOException {
        start(Profiles.write(directory, "so101", Profiles.DESK_ARM));
        RobotProfile profile = ProfileReader.read("so101");
        reportJoints(profile);
        robot.moveJoints(Side.LEFT, profile.arm(Side.LEFT).chain().named(new double[] {0.1, 0.2, 0.3, 0.4, 0.5}));
        robot.moveGripper(Side.LEFT, profile.arm(Side.LEFT).gripper().open());
        robot.driveBase(0, 0);
        Await.until("the commands", () -> commands().size() == 2);
        JsonNode trajectory =
                bridge.published("/arm_controller/joint_trajectory").get(0);
        assertThat(trajectory.get("joint_names").valueStream().map(JsonNode::asText))
                .containsExactly("shoulder_pan", "shoulder_lift", "elbow_flex", "wrist_flex", "wrist_roll");
        assertThat(trajectory.at("/points/0/positions")).hasToString("[0.1,0.2,0.3,0.4,0.5]");
        assertThat(trajectory.at("/points/0/time_from_start")).hasToString("{\"sec\":0,\"nanosec\":50000000}");
        assertThat(trajectory.at("/header/stamp")).hasToString("{\"sec\":0,\"nanosec\":0}");
        assertThat(bridge.published("/gripper_controller/commands")
                        .get(0)
                        .at("/data/0")
                        .asDouble())
                .isCloseTo(profile.arm(Side.LEFT).gripper().jointOpen(), within(1e-12));
    }

    private static ObjectNode spoilt(String parent, String child, double odd) {
        ObjectNode transform = Published.transform(parent, child, Pose.IDENTITY, 0);
        transform.withObject("/transform/translation").put("z", odd);
        return transform;
    }

    private void start(String profile) {
        robot = Profiles.robot(bridge, profile, clock);
        robot.start(heard);
        Await.until("the connection", () -> !bridge.published(ECHO).isEmpty());
    }

    private void startAstra() {
        astra = new AstraStack(bridge);
        start("astra");
        stateWhere(any -> true);
    }

    private void reportJoints(RobotProfile profile) {
        bridge.addPublisher("/joint_states", "sensor_msgs/JointState", Rosbridge.Qos.RELIABLE);
        profile.arms()
                .values()
                .forEach(arm -> bridge.publish(
                        "/joint_states", Published.joints(arm.chain().named(arm.homeJoints(Posture.READY, 0.8)), 1)));
        Await.until("a state", () -> !heard.states.isEmpty());
        ArmProfile left = profile.arm(Side.LEFT);
        assertThat(heard.states.peek().tool(Side.LEFT))
                .contains(left.chain().forward(left.homeJoints(Posture.READY, 0.8)));
    }

    /** Lets 0.1 s or more pass, and waits for the probe that follows, and so for what was due. */
    private void pass(double seconds) {
        int probes = bridge.published(ECHO).size();
        astra.report();
        clock.advance(seconds + 1e-5);
        Await.until("a probe", () -> bridge.published(ECHO).size() > probes);
    }

    private void keepTimeUntilFault() {
        Await.until("a fault", () -> {
            // Waiting for each state keeps it fresh, so that only the lag can be the cause.
            heard.states.clear();
            Await.until("a state or a fault", () -> {
                reportAndPause();
                return !heard.states.isEmpty() || !heard.faults.isEmpty();
            });
            clock.advance(0.05);
            return !heard.faults.isEmpty();
        });
    }

    private RobotState stateWhere(Predicate<RobotState> condition) {
        heard.states.clear();
        Await.until("the state", () -> {
            reportAndPause();
            return heard.states.stream().anyMatch(condition);
        });
        return heard.states.stream().filter(condition).findFirst().orElseThrow();
    }

    /** With the clock standing still, reports in a tight loop would soon count as a flood. */
    private void reportAndPause() {
        astra.report();
        LockSupport.parkNanos(15_000_000);
    }

    private String fault() {
        Await.until("a fault", () -> !heard.faults.isEmpty());
        return heard.faults.remove();
    }

    private double lastSpeed() {
        List<JsonNode> twists = bridge.published("/cmd_vel");
        return twists.get(twists.size() - 1).at("/linear/x").asDouble();
    }

    /** Their topics. */
    private List<String> commands() {
        return bridge.transcript.stream()
                .filter(operation -> operation.has("msg"))
                .map(operation -> operation.get("topic").asText())
                .filter(topic -> !topic.equals(ECHO))
                .toList();
    }
}

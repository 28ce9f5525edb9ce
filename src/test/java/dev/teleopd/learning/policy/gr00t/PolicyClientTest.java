package dev.teleopd.learning.policy.gr00t;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.Command;
import dev.teleopd.control.Event;
import dev.teleopd.control.Mode;
import dev.teleopd.control.Notice;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Status;
import dev.teleopd.control.loop.ControlListener;
import dev.teleopd.control.loop.ControlLoop;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.Cameras;
import dev.teleopd.hardware.camera.MockSource;
import dev.teleopd.hardware.driver.sim.SimRobot;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.learning.policy.PolicyClient;
import dev.teleopd.learning.policy.PolicySettings;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Clock;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Await;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The client between a real socket and the real control loop, with the simulated robot. */
class PolicyClientTest {
    private static final Vec3 WANTED = new Vec3(0.4, 0.3, 1);
    private static final Task TASK = new Task("Pose le « cube »", List.of("reach", "lift"), 1);

    private final Clock clock = Clock.system();
    private final StatusHistory history = new StatusHistory();
    private final ControlLoop control =
            new ControlLoop(Astra.PATIENT_PROFILE, new SimRobot(Astra.PROFILE, Set.of(), clock), List::of, clock);
    private final Cameras cameras = new Cameras(
            List.of(new CameraSettings("head", MockSource.SPEC, 64, 36, 30, 0, 100)), listener -> {}, clock);
    private StandInServer server;
    private PolicyClient client;
    private double fps = 30;

    @AfterEach
    void close() {
        client.close();
        control.close();
        cameras.close();
        server.close();
    }

    @ParameterizedTest
    @EnumSource
    void aSlowServerSeesWhatItAskedForAndDrivesTheArm(StandInServer.Version version) {
        server = new StandInServer(version, 0);
        server.delayMillis = 200;
        server.token = "secret";
        connect(Optional.of("secret"), 10);
        run();
        Await.until(
                "the arm arrives",
                () -> control.status()
                                .measured()
                                .tool(Side.LEFT)
                                .orElseThrow()
                                .position()
                                .distanceTo(WANTED)
                        < 0.005);
        assertThat(server.describe("video.head")).isEqualTo("|u1 1,2,36,64,3");
        assertThat(server.describe("state.left_tool")).isEqualTo("<f4 1,1,9");
        assertThat(server.describe("state.joints")).isEqualTo("<f4 1,1,16");
        boolean flat = version == StandInServer.Version.N1_5;
        assertThat(server.observation.get("sub_task").toJson()).isEqualTo(flat ? "[\"lift\"]" : "[[\"lift\"]]");
        assertThat(server.observation.get("annotation.human.task_description").toJson())
                .contains(TASK.text());
        assertThat(client.inference()).isGreaterThan(0.19);

        control.post(new Event.Commanded(Command.TAKE_OVER));
        Await.until("the takeover", () -> control.status().mode() == Mode.ARM);
        control.post(new Event.Commanded(Command.POLICY_RUN));
        Await.until("fresh actions", () -> control.status().policy().buffered() > 0);
        assertThat(server.endpoints).filteredOn("reset"::equals).hasSize(flat ? 0 : 1);
    }

    static Stream<Arguments> faults() {
        return Stream.of(StandInServer.Version.N1_6, StandInServer.Version.N1_7)
                .flatMap(version -> Stream.of(
                        fault(
                                version,
                                "left_tool.y is not finite",
                                server -> server.tool = server.steps("<f8", 0.4, Double.NaN, 1, 1, 0, 0, 0, 1, 0)),
                        fault(
                                version,
                                "left_tool has 6 values, but needs 9",
                                server -> server.tool = server.steps("<f4", 0.4, 0.3, 1, 0, 0, 0)),
                        fault(
                                version,
                                "left_tool holds no rotation",
                                server -> server.tool = server.steps("<f4", 0.4, 0.3, 1, 0, 0, 0, 0, 0, 0)),
                        fault(
                                version,
                                "positions are in metres",
                                server -> server.tool = server.steps("<f4", 400, 300, 1000, 1, 0, 0, 0, 1, 0)),
                        fault(version, "must be float32 or float64", server -> server.tool = server.steps("|O", 1)),
                        fault(version, "refuses the API token", server -> server.token = "other"),
                        fault(version, "failed at get_action", server -> server.rubbish = "ERROR".getBytes(UTF_8)),
                        fault(
                                version,
                                "more than 4 MiB",
                                server -> server.rubbish = new byte[ReplySizeLimit.MAX_BYTES + 1])));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("faults")
    void aFaultDisengagesWithItsReason(StandInServer.Version version, String reason, Consumer<StandInServer> fault) {
        server = new StandInServer(version, 0);
        connect(Optional.empty(), 10);
        run();
        fault.accept(server);
        Await.until("the stop", () -> control.status().mode() == Mode.NONE);
        assertThat(control.status().stopReason().orElseThrow()).contains(reason);
    }

    @ParameterizedTest
    @EnumSource(names = {"N1_6", "N1_7"})
    void aServerThatFallsSilentStopsTheRunAndIsUsedAgainOnceItIsBack(StandInServer.Version version) {
        server = new StandInServer(version, 0);
        connect(Optional.empty(), 1);
        run();
        server.close();
        Await.until("the stop", () -> control.status().mode() == Mode.NONE);
        assertThat(control.status().stopReason().orElseThrow()).contains("gave no answer");
        server = new StandInServer(StandInServer.Version.N1_7, server.port());
        run();
    }

    @Test
    void whatDoesNotMatchIsNamedBeforeAnythingMoves() {
        server = new StandInServer(StandInServer.Version.N1_7, 0);
        server.cameras = List.of("ego_view");
        server.tool = server.steps("<f4", 1, 2, 3);
        connect(Optional.empty(), 10);
        awaitProblem("needs the camera \"ego_view\", but this robot has only head");
        server.cameras = List.of("head");
        awaitProblem("left_tool has 3 values");
        assertThat(control.vitals().engagements()).isZero();
    }

    @Test
    void aServerThatDiesDuringALongChunkIsNoticedBeforeItsEnd() {
        fps = 2;
        server = new StandInServer(StandInServer.Version.N1_7, 0);
        connect(Optional.empty(), 10);
        run();
        server.endpoints.clear();
        server.token = "changed";
        Await.until("the stop", () -> control.status().mode() == Mode.NONE);
        assertThat(server.endpoints).startsWith("ping");
    }

    @Test
    void closingEndsTheThreadThoughItWaitsForAnAnswer() {
        server = new StandInServer(StandInServer.Version.N1_7, 0);
        server.delayMillis = 300;
        connect(Optional.empty(), 10);
        Await.until("the request", () -> server.endpoints.contains("get_action"));
        client.close();
        Await.until(
                "the end",
                () -> Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread -> thread.getName().equals("policy")));
    }

    private static Arguments fault(StandInServer.Version version, String reason, Consumer<StandInServer> fault) {
        return Arguments.of(version, reason, fault);
    }

    private void connect(Optional<String> token, double timeout) {
        control.start(new ControlListener() {
            @Override
            public void noticed(Notice notice) {}

            @Override
            public void stepped(Status status) {
                history.add(status);
            }
        });
        cameras.start();
        Await.until("the robot", () -> control.status().robotProblem().isEmpty());
        client = new PolicyClient(
                new PolicySettings(Gr00tProtocol::new, "tcp://127.0.0.1:" + server.port(), token, timeout, fps),
                new PolicyClient.Context(Astra.PROFILE, ActionSpace.POSES, control, history, cameras.all(), () -> TASK),
                clock);
        client.start();
    }

    private void awaitProblem(String part) {
        Await.until(part, () -> control.status().policy().problem().orElse("").contains(part));
    }

    private void run() {
        Await.until("the check", () -> control.status().policy().problem().isEmpty());
        control.post(new Event.Commanded(Command.POLICY_HOME));
        Await.until("the start pose", () -> control.status().policy().stage() == PolicyRun.Stage.READY);
        control.post(new Event.Commanded(Command.POLICY_RUN));
        Await.until("actions", () -> control.status().policy().buffered() > 0);
    }
}

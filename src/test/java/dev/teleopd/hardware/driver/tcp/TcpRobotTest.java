package dev.teleopd.hardware.driver.tcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.geometry.Pose;
import dev.teleopd.hardware.driver.sim.LogRobot;
import dev.teleopd.hardware.driver.sim.SimRobot;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.Heard;
import dev.teleopd.testing.StepClock;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TcpRobotTest {
    private static final String STATE =
            "{\"op\":\"state\",\"left\":{\"p\":[0.1,0.2,0.3],\"q\":[1,0,0,0]},\"grippers\":{\"left\":0.02},\"mood\":\"fine\"}";
    private static final ArmGoal GOAL = new ArmGoal(Pose.at(0.5, 0.25, 1), Optional.empty());

    private final Heard heard = new Heard();
    private ServerSocket server;
    private TcpRobot robot;

    @BeforeEach
    void start() throws IOException {
        server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        server.setSoTimeout(20_000);
        robot = new TcpRobot("127.0.0.1", server.getLocalPort(), false, new StepClock());
        robot.start(heard);
    }

    @AfterEach
    void stop() throws IOException {
        robot.close();
        server.close();
    }

    @Test
    void sendsEachCommandAsItsLine() throws IOException {
        try (Socket socket = accept()) {
            robot.moveArm(Side.LEFT, GOAL);
            robot.moveGripper(Side.RIGHT, 0.055);
            robot.moveHead(0, 1.06);
            robot.driveBase(0.25, -0.0);
            robot.reset();
            robot.done();
            robot.close();
            assertThat(reader(socket).lines().limit(6))
                    .containsExactly(
                            "{\"op\":\"goal\",\"side\":\"left\",\"p\":[0.5,0.25,1.0],\"q\":[1.0,0.0,0.0,0.0]}",
                            "{\"op\":\"gripper\",\"side\":\"right\",\"opening\":0.055}",
                            "{\"op\":\"head\",\"pan\":0.0,\"tilt\":1.06}",
                            "{\"op\":\"base\",\"linear\":0.25,\"angular\":0.0}",
                            "{\"op\":\"reset\"}",
                            "{\"op\":\"done\"}");
        }
    }

    @Test
    void readsOnThroughRubbishAndNamesIt() throws IOException {
        try (Socket socket = accept()) {
            heard.states.clear();
            write(
                    socket,
                    "\r\n{\"op\":\"telemetry\"}\nnonsense\n" + "x".repeat(70_000) + "\n"
                            + STATE.replace("[1,0,0,0]", "[0,0,0,0]")
                            + "\n{\"op\":\"error\",\"message\":\"hot\"}\r\n\uFEFF" + STATE + "\r\n");
            Await.until("the state", () -> !heard.states.isEmpty());
            assertThat(heard.states.remove().tool(Side.LEFT)).contains(Pose.at(0.1, 0.2, 0.3));
            assertThat(String.join("|", heard.messages))
                    .contains("not valid JSON", "64 KiB", "left.q must be a unit quaternion")
                    .endsWith("|hot");
            assertThat(heard.faults).isEmpty();
        }
    }

    @Test
    void aLinePassesAtTheLimitAndIsNamedBeyondIt() throws IOException {
        try (Socket socket = accept()) {
            heard.states.clear();
            String longest = STATE + " ".repeat(65_536 - STATE.length());
            write(socket, longest + "\n" + longest + " \n");
            Await.until("the complaint", () -> !heard.messages.isEmpty());
            assertThat(heard.messages).containsExactly("Ignored a line from the robot: it is longer than 64 KiB");
            assertThat(heard.states).hasSize(1);
        }
    }

    @Test
    void aBurstPassesButAFloodIsNamedAndEndsTheConnection() throws IOException {
        try (Socket socket = accept()) {
            write(socket, (STATE + "\n").repeat(9999));
            Await.until("the burst", () -> heard.states.size() == 10_000);
            assertThat(heard.faults).isEmpty();
            write(socket, (STATE + "\n").repeat(5));
            Await.until("the fault", () -> !heard.faults.isEmpty());
            assertThat(heard.states).hasSize(10_000);
            accept().close();
            assertThat(heard.faults.peek()).contains("sends more than 5000 messages a second");
        }
    }

    @Test
    void reconnectsAndSendsNothingFromBefore() throws IOException {
        accept().close();
        Await.until("the fault", () -> !heard.faults.isEmpty());
        robot.driveBase(1, 0);
        try (Socket second = accept()) {
            robot.done();
            assertThat(reader(second).readLine()).isEqualTo("{\"op\":\"done\"}");
        }
    }

    @Test
    void aBaseThatWasDrivenIsStoppedFirstOnTheNextConnection() throws IOException {
        try (Socket first = accept()) {
            robot.driveBase(1, 0);
            assertThat(reader(first).readLine()).contains("\"linear\":1.0");
        }
        try (Socket second = accept()) {
            robot.done();
            assertThat(reader(second).readLine()).isEqualTo("{\"op\":\"base\",\"linear\":0.0,\"angular\":0.0}");
        }
    }

    @Test
    void aRobotThatStopsReadingLosesItsConnectionAndNeverBlocksTheCaller() throws IOException {
        try (Socket socket = accept()) {
            Await.until("the fault", () -> {
                for (int i = 0; i < 50; i++) {
                    robot.moveArm(Side.LEFT, GOAL);
                }
                return !heard.faults.isEmpty();
            });
            assertThat(heard.faults.peek()).endsWith(socket.getLocalPort() + " has stopped reading");
        }
    }

    @Test
    void theLogDriverPrintsTheSameLines() {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        SimRobot sim = new SimRobot(Astra.PROFILE, Set.of(), new StepClock());
        new LogRobot(sim, false, new PrintStream(printed, true, UTF_8)).moveHead(0, 0.26);
        assertThat(printed.toString(UTF_8)).isEqualTo("{\"op\":\"head\",\"pan\":0.0,\"tilt\":0.26}\n");
    }

    private Socket accept() throws IOException {
        Socket socket = server.accept();
        socket.setSoTimeout(20_000);
        heard.states.clear();
        write(socket, STATE + "\n");
        Await.until("the connection", () -> !heard.states.isEmpty());
        assertThat(heard.states.peek().gripper(Side.LEFT)).contains(0.02);
        return socket;
    }

    private static void write(Socket socket, String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
    }

    private static BufferedReader reader(Socket socket) throws IOException {
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    }
}

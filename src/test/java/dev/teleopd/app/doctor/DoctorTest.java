package dev.teleopd.app.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.hardware.driver.ros.Rosbridge;
import dev.teleopd.server.http.SelfSignedCertificate;
import dev.teleopd.support.DoctorReport;
import dev.teleopd.testing.StepClock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DoctorTest {
    @TempDir
    Path directory;

    private final List<String> lines = new ArrayList<>();
    private final DoctorReport report = new DoctorReport(lines::add);

    @Test
    void theRobotIsHeardAndSentNothing() throws Exception {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            CompletableFuture<Integer> firstByte = CompletableFuture.supplyAsync(() -> playRobot(listener));
            Settings settings = settings("--robot", "tcp://127.0.0.1:" + listener.getLocalPort());
            Doctor.examine(() -> settings, report);
            assertThat(firstByte.get(20, TimeUnit.SECONDS)).isEqualTo(-1);
        }
        assertThat(lines)
                .anyMatch(line -> line.matches("ok +FFmpeg .*"))
                .anyMatch(line -> line.matches(".* robot +it reports \\d+ states a second.*"))
                .anyMatch(line -> line.matches("ok +left arm +its tool is at 0.400, 0.200, 0.800 m"))
                .anyMatch(line -> line.matches("warn +right arm .*outside the profile's workspace.*"));
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void aPortInUseKeepsTheDoctorFromTheRobot() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(Doctor.examine(() -> settings("--port", "" + taken.getLocalPort()), report))
                    .isFalse();
        }
        assertThat(lines)
                .anyMatch(line -> line.matches("FAIL +port .* is in use.*--port"))
                .noneMatch(line -> line.matches("\\w+ +robot .*"));
    }

    @Test
    void aLatchedEmergencyStopIsNamed() throws IOException {
        StateDirectoryCheck.latch(directory, report);
        assertThat(lines).isEmpty();
        Files.createFile(directory.resolve("emergency-stop.json"));
        StateDirectoryCheck.latch(directory, report);
        assertThat(lines).singleElement().asString().matches("warn +stop +the emergency stop is latched.*");
    }

    @Test
    void aTrajectoryControllerThatWouldLetTheArmSagIsNamedWithItsCure() {
        try (Rosbridge bridge = new Rosbridge()) {
            bridge.parameters.put("/arm_controller/open_loop_control", false);
            bridge.parameters.put("/gripper_controller/interpolate_from_desired_state", true);
            Overrides flags = new Overrides(Map.of())
                    .flag("robot", "ws://" + bridge.address())
                    .flag("profile", "so101");
            new SettingsReader(flags).read().driver().checkRunning(new StepClock(), report);
        }
        assertThat(lines).hasSize(2);
        assertThat(lines.get(0)).matches("warn .*/arm_controller/.* will sag; set open_loop_control: true .*");
        assertThat(lines.get(1)).matches("ok .*/gripper_controller/.* has interpolate_from_desired_state");
    }

    @Test
    void aCertificateIsJudgedByItsDates() {
        Instant now = Instant.now();
        SelfSignedCertificate.loadOrCreate(directory.resolve("certs"), Set.of("localhost"), now);
        for (int days : List.of(-5, 5, 815, 825)) {
            StateDirectoryCheck.certificate(settings("--port", "0").server(), now.plus(days, ChronoUnit.DAYS), report);
        }
        assertThat(lines.stream()
                        .filter(line -> line.contains(" certificate "))
                        .map(line -> line.substring(0, 4).strip()))
                .containsExactly("FAIL", "ok", "warn", "FAIL");
    }

    private Settings settings(String flag, String value) {
        return new SettingsReader(new Overrides(Map.of())
                        .flag("bind", "127.0.0.1")
                        .flag("port", "0")
                        .flag("state-dir", directory.toString())
                        .flag(flag.substring(2), value)
                        .camera("head=feed"))
                .read();
    }

    /** Reports until the doctor hangs up or sends something, and returns which. */
    private static int playRobot(ServerSocket listener) {
        String state = "{'op':'state','left':{'p':[0.4,0.2,0.8],'q':[1,0,0,0]},'right':{'p':[4,-2,8],'q':[1,0,0,0]}}\n"
                .replace('\'', '"');
        try (Socket socket = listener.accept()) {
            socket.setSoTimeout(30);
            while (true) {
                socket.getOutputStream().write(state.getBytes(UTF_8));
                try {
                    return socket.getInputStream().read();
                } catch (SocketTimeoutException silence) {
                    // It is time for the next state.
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package dev.teleopd.app.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.server.http.RawHttp;
import dev.teleopd.testing.Await;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What one start of the daemon leaves for the next. */
class RestartTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @TempDir
    Path directory;

    @Test
    void theLatchOutlivesRestartsAndFailedStartsUntilItIsReleased() throws Exception {
        try (Daemon first = start(flags())) {
            assertThat(ask(first, "GET /metrics")).contains("teleopd_emergency_stop 0");
            assertThat(ask(first, "POST /estop")).contains("is latched");
            // Before it closes, which a killed daemon never does.
            assertThat(LatchFile.path(directory)).exists();
        }
        assertThatThrownBy(() -> start(withoutPower())).hasMessageContaining("no power");
        try (Daemon second = start(flags())) {
            Await.until("a step", () -> second.progress() > 0);
            assertThat(ask(second, "GET /metrics")).contains("teleopd_emergency_stop 1");
            assertThat(ask(second, "DELETE /estop")).contains("is released");
            assertThat(ask(second, "GET /metrics")).contains("teleopd_emergency_stop 0");
            assertThat(LatchFile.path(directory)).doesNotExist();
        }
    }

    @Test
    void aStartThatFailsAtAnyStepGivesBackTheDatasetAndItsThreads() throws IOException {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        try (ServerSocket port = new ServerSocket(0, 1, LOOPBACK);
                DatagramSocket udp = new DatagramSocket(0, LOOPBACK)) {
            Path motions = Files.writeString(
                    directory.resolve("s.yaml"),
                    "motions: {udp_bind: 127.0.0.1, udp_port: " + udp.getLocalPort() + "}");
            Map.of(
                            flags().flag("port", "" + port.getLocalPort())
                                            .flag("robot", "ws://127.0.0.1:" + port.getLocalPort()),
                                    "" + port.getLocalPort(),
                            flags().flag("config", motions.toString()), "" + udp.getLocalPort(),
                            withoutPower(), "no power")
                    .forEach((flags, cause) -> {
                        Path dataset = directory.resolve("dataset");
                        assertThatThrownBy(() -> start(flags.flag("record", dataset.toString())))
                                .hasMessageContaining(cause);
                        DatasetWriter.open(dataset).close();
                    });
        }
        // The pools of the JDK and of Netty belong to no daemon.
        Await.until(
                "the threads' end",
                () -> Thread.getAllStackTraces().keySet().stream()
                        .filter(thread -> !before.contains(thread))
                        .allMatch(thread -> thread.getName().matches("(?i).*(pool|global|javacpp|reaper|cleaner).*")));
    }

    private Overrides flags() {
        return new Overrides(Map.of())
                .flag("bind", "127.0.0.1")
                .flag("port", "0")
                .flag("no-auth", "true")
                .flag("state-dir", directory.toString())
                .camera("head=feed");
    }

    private Overrides withoutPower() {
        Overrides flags = flags();
        flags.robot(listener -> {
            throw new IllegalStateException("no power");
        });
        return flags;
    }

    private static Daemon start(Overrides flags) {
        return new Daemon(new SettingsReader(flags).read());
    }

    private static String ask(Daemon daemon, String request) throws Exception {
        try (RawHttp http = RawHttp.secure(daemon.port(), daemon.access().identity())) {
            RawHttp.Answer answer = http.request(request, "");
            assertThat(answer.status()).as(answer.text()).isEqualTo(200);
            return answer.text();
        }
    }
}

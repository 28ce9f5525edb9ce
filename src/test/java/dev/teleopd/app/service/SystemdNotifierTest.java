package dev.teleopd.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The other end is Python's socket, so that a mistake in the address cannot be made at both ends alike. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "systemd is Linux's")
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SystemdNotifierTest {
    private static final String LISTENER = """
            import socket, sys
            listener = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
            listener.bind(sys.argv[1].replace("@", chr(0)))
            print("bound", flush=True)
            while True:
                print(listener.recv(4096).decode(), end="", flush=True)
            """;

    @TempDir
    Path directory;

    private final AtomicLong progress = new AtomicLong();
    private final AtomicReference<List<String>> problems = new AtomicReference<>(List.of());

    @ParameterizedTest
    @ValueSource(strings = {"", "@"})
    void theWatchdogIsFedOnlyWhileControlMakesProgress(String prefix) throws IOException {
        String address = prefix + directory.resolve("notify");
        Process listener = new ProcessBuilder("python3", "-c", LISTENER, address).start();
        try (BufferedReader heard = listener.inputReader(UTF_8)) {
            assertThat(heard.readLine()).isEqualTo("bound");
            SystemdNotifier supervisor = SystemdNotifier.start(
                            Map.of("NOTIFY_SOCKET", address, "WATCHDOG_USEC", "20000"), progress::get, problems::get)
                    .orElseThrow();
            assertThat(List.of(heard.readLine(), heard.readLine())).containsExactly("READY=1", "STATUS=Healthy");
            for (int round = 0; round < 3; round++) {
                progress.incrementAndGet();
                assertThat(heard.readLine()).isEqualTo("WATCHDOG=1");
                // Each status is a further turn, in which a feed without progress would come first.
                for (String problem : List.of("one", "two")) {
                    problems.set(List.of(problem + "\nWATCHDOG=1"));
                    assertThat(heard.readLine()).isEqualTo("STATUS=" + problem + " WATCHDOG=1");
                }
            }
            supervisor.close();
            assertThat(heard.readLine()).isEqualTo("STOPPING=1");
        } finally {
            listener.destroy();
        }
    }

    @Test
    void withoutASocketNothingStarts() {
        assertThat(SystemdNotifier.start(Map.of(), progress::get, problems::get))
                .isEmpty();
    }
}

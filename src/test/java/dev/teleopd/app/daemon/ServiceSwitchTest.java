package dev.teleopd.app.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.server.http.RawHttp;
import dev.teleopd.server.http.Role;
import dev.teleopd.support.Threads;
import dev.teleopd.testing.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Changing between the console and the set-up. */
class ServiceSwitchTest {
    @TempDir
    Path directory;

    private ServiceSwitch service;

    @AfterEach
    void close() {
        service.close();
    }

    @Test
    void bothShareThePortAndTheCodesAndTheLatchOutlastsEachChange() throws Exception {
        start(flags(), true);
        int port = service.port();
        assertThat(ask("GET /healthz", Role.VIEWER).text()).contains("being set up");
        assertThat(ask("GET /", Role.OPERATOR).status()).isEqualTo(303);
        assertThat(ask("GET /info", Role.OPERATOR).status()).isEqualTo(503);
        assertThat(ask("POST /setup/actions/leave", Role.VIEWER).status()).isEqualTo(403);
        assertThat(ask("POST /estop", Role.VIEWER).text()).contains("is latched");
        assertThat(ask("DELETE /estop", Role.OPERATOR).status()).isEqualTo(503);
        long progress = service.progress();
        Await.until("progress", () -> service.progress() != progress);

        change("POST /setup/actions/leave", "GET /metrics", "teleopd_emergency_stop 1");
        change("POST /setup/open", "GET /setup/state", "\"robot\"");
        change("POST /setup/actions/leave", "GET /metrics", "teleopd_emergency_stop 1");
        assertThat(service.port()).isEqualTo(port);
    }

    @Test
    void settingsThatTheConsoleCannotStartWithLeadBackToTheWizard() throws Exception {
        start(flags(), true);
        Files.writeString(directory.resolve("setup.yaml"), "robot: {driver: so101, on_shutdown: dance}");
        change("POST /setup/actions/leave", "GET /setup/state", "could not start");
    }

    @Test
    void anotherKindOfRobotHasNoSetup() throws Exception {
        start(flags().flag("robot", "log"), false);
        assertThat(ask("GET /info", Role.OPERATOR).text()).contains("\"setup\":false");
        assertThat(ask("POST /setup/open", Role.OPERATOR).status()).isEqualTo(409);
    }

    private Overrides flags() {
        return new Overrides(Map.of())
                .flag("bind", "127.0.0.1")
                .flag("port", "0")
                .flag("state-dir", directory.toString())
                .camera("head=feed");
    }

    private void start(Overrides flags, boolean setupFirst) {
        service = new ServiceSwitch(flags, setupFirst);
        Threads.create("switch", () -> assertThatCode(service::run).doesNotThrowAnyException())
                .start();
    }

    private void change(String request, String probe, String sign) throws Exception {
        try {
            assertThat(ask(request, Role.OPERATOR).status()).isBetween(200, 202);
        } catch (IOException cutOff) {
            // On a busy machine the port may close before the answer has left.
        }
        Await.until(sign, () -> {
            try {
                return ask(probe, Role.OPERATOR).text().contains(sign);
            } catch (Exception portIsClosed) {
                return false;
            }
        });
    }

    private RawHttp.Answer ask(String request, Role role) throws Exception {
        try (RawHttp http = RawHttp.secure(service.port(), service.access().identity())) {
            String code = service.access().codes().orElseThrow().code(role);
            return http.request(request, request.startsWith("POST") ? "{}" : "", "Authorization: Bearer " + code);
        }
    }
}

package dev.teleopd.app.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.server.http.SelfSignedCertificate;
import dev.teleopd.testing.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalendarTest {
    @Test
    void anExpiredCertificateOfTheIntegratorsIsServedAndNamed(@TempDir Path directory) throws IOException {
        SelfSignedCertificate.loadOrCreate(
                directory.resolve("own"), Set.of("127.0.0.1"), Instant.now().minus(Duration.ofDays(1000)));
        Path file = Files.writeString(
                directory.resolve("s.yaml"),
                "server: {bind: localhost, port: 0, state_dir: ., certificate: own/cert.pem, private_key: own/key.pem}");
        Overrides overrides = new Overrides(Map.of()).flag("config", file.toString());
        overrides.camera("head=feed");
        try (Daemon daemon = new Daemon(new SettingsReader(overrides).read())) {
            assertThat(daemon.problems()).anyMatch(problem -> problem.startsWith("The certificate has run out"));
            Await.until("control", () -> daemon.progress() > 2);
        }
    }
}

package dev.teleopd.support;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.Layout;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cannot open http://u:p@ss@cam:81/s: refused | cannot open http://***@cam:81/s: refused
            (ws://robot/?token=abc&b=c)                 | (ws://robot/?***)
            at http://cam/user=u&password=p/s.          | at http://cam/***.
            got "http://u:two words@cam/s"              | got "http://***@cam/s"
            url=http://cam/s?user=a@b&key=k failed      | url=http://*** failed
            u:p@cam is no file                          | ***@cam is no file
            """)
    void anAddressInATextLosesItsUserAndItsParameters(String text, String shown) {
        assertThat(Secrets.hideInText(text)).isEqualTo(shown);
        assertThat(Secrets.hideInText(shown)).isEqualTo(shown);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "such as http://camera:8080/stream",
                "use ros:TOPIC@ws://HOST:9090",
                "turn:relay.example.org:3478?transport=tcp does not answer",
                "/dev/v4l/by-path/pci-0000:00:14.0-usb-0:2:1.0-video-index0",
                "robot.yaml:2: did you mean \"port\"?",
                "[IK Left]\nask me@example.org"
            })
    void otherTextStaysAsItIs(String text) {
        assertThat(Secrets.hideInText(text)).isEqualTo(text);
    }

    @Test
    void shorteningCannotExposeThePasswordsBeginning() {
        assertThat(Text.oneLine("http://user:" + "zq".repeat(50) + "@cam", 40)).isEqualTo("http://***@cam");
    }

    @Test
    void neitherKindOfLogShowsASecretOfAMessageOrOfItsException() {
        LoggerContext loggers = new LoggerContext();
        LoggingEvent event = new LoggingEvent(
                "", loggers.getLogger("a"), Level.WARN, "at {}", new IOException("ws://robot/?key=zq"), new Object[] {
                    "http://u:zq@cam"
                });
        for (Layout<ILoggingEvent> layout : List.<Layout<ILoggingEvent>>of(new TimedLayout(), new JournalLayout())) {
            layout.setContext(loggers);
            layout.start();
            assertThat(layout.doLayout(event))
                    .contains("at http://***@cam", "ws://robot/?***")
                    .doesNotContain("zq");
        }
    }
}

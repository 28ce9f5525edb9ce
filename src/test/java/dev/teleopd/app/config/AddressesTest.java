package dev.teleopd.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.HttpSource;
import dev.teleopd.support.ConfigException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Addresses as people paste them. Each piece of a secret here holds "zq". Nothing is connected to. */
class AddressesTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http://u:zq@zq@cam:81/s          | http://u:zq%40zq@cam:81/s
            http://u:zq%40zq@cam/s           | http://u:zq%40zq@cam/s
            HTTP://u:zq@wrist_cam/s.mjpeg    | http://u:zq@wrist_cam/s.mjpeg
            http://me@home.test:zq@cam       | http://me%40home.test:zq@cam
            http://u:zq#zq?zq/zq@cam/s       | http://u:zq%23zq%3Fzq%2Fzq@cam/s
            http://u:zq@zq/zq@cam:81/s       | http://u:zq%40zq%2Fzq@cam:81/s
            http://u:zq 100%+é@cam/s         | http://u:zq%20100%25%2B%C3%A9@cam/s
            http://u:zq@[::1]:81/s           | http://u:zq@[::1]:81/s
            http://cam/s?user=a@b&token=zq   | http://cam/s?user=a@b&token=zq
            http://cam?token=zq zq           | http://cam/?token=zq%20zq
            """)
    void aCamerasAddressIsTakenAsItWasMeant(String typed, String meant) {
        Settings settings = read(new Overrides(Map.of()).camera("head=" + typed));
        assertThat(settings.cameras().get(0).source()).isEqualTo(new HttpSource.Spec(URI.create(meant)));
        assertThat(settings.toString()).doesNotContain("zq");
    }

    @Test
    void aCommaInAPasswordDoesNotBeginTheNextCamera() {
        String cameras = "head=http://u:zq,zq=zq@cam/s,top=mock left=http://cam/?a=1,b=c";
        assertThat(read(new Overrides(Map.of("TELEOPD_CAMERA", cameras))).cameras())
                .map(CameraSettings::name)
                .containsExactly("head", "top", "left");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rtsp://u:zq@cam/s",
                "rtsps://cam:7441/zq?enableSrtp",
                "htp://u:zq@cam/s.mjpeg",
                "http:/u:zq@cam/s.jpg",
                "http//u:zq@cam/s.jpg",
                "u:zq@cam/s.mjpeg",
                "cam/s.jpg?token=zq",
                "http://u:zq@cam:99999/s",
                "http://u:zq",
                "http://u:zq zq'zq\"zq@/s",
                "wss://u:zq@zq@robot:9090",
                "ws://robot:9090/?token=zq",
                "ws://robot:9090/#zq",
                "tcp://u:zq@robot:5555",
                "turn:u:zq@relay:3478",
                "ros:/image@ws://u:zq@robot:9090",
                "rtsp://u:zqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzqzq@cam"
            })
    void aRefusedAddressIsNamedWithoutItsSecretWhereverItWasPut(String address) {
        for (String flag : List.of("robot", "policy", "stun", "turn", "port", "profile", "config")) {
            assertRefusedDiscreetly(new Overrides(Map.of()).flag(flag, address));
        }
        assertRefusedDiscreetly(new Overrides(Map.of()).camera("head=" + address));
        assertRefusedDiscreetly(new Overrides(Map.of()).camera(address));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cameras: {head http://u:zq@cam/s}",
                "cameras: {head: http://u:zq,zq@cam/s}",
                "cameras:\n  head: \"http://u:zq\\zq@cam/s\"",
                "cameras:\n  head: http://u:zq@cam/s: x",
                "cameras:\n  - http://u:zq@cam/s",
                "cameras:\n  head: {url: \"http://u:zq@cam/s\"}",
                "webrtc:\n  turn_password: *zq",
                "webrtc:\n  turn_password: !zq!zq"
            })
    void aMistakeInTheFileIsNamedWithoutTheSecretBesideIt(String yaml) throws IOException {
        Path file = Files.writeString(directory.resolve("s.yaml"), yaml);
        assertRefusedDiscreetly(new Overrides(Map.of()).flag("config", file.toString()));
    }

    private void assertRefusedDiscreetly(Overrides overrides) {
        Throwable refusal = catchThrowable(() -> read(overrides));
        assertThat(refusal).isInstanceOf(ConfigException.class);
        StringWriter trace = new StringWriter();
        refusal.printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString().lines().filter(line -> line.contains("zq"))).isEmpty();
    }

    private static Settings read(Overrides overrides) {
        return new SettingsReader(overrides).read();
    }
}

package dev.teleopd.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.app.daemon.Hardware;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.hardware.camera.Cameras;
import dev.teleopd.hardware.camera.SourceSpec;
import dev.teleopd.hardware.camera.SourceType;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.DoctorReport;
import dev.teleopd.testing.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every kind in {@link CameraSources#ALL} must do. One that needs a device, a server or a file is checked without
 * it here, and says so; its own tests cover its pictures.
 */
class CameraSourceContractTest {
    @TempDir
    Path directory;

    static Stream<Named<SourceType>> sources() {
        return CameraSources.ALL.stream().map(type -> Named.of(type.description(), type));
    }

    @ParameterizedTest
    @MethodSource("sources")
    void itAloneAnswersToItsExampleAndIsOfferedAfterAMistake(SourceType type) throws IOException {
        try (SilentPeer peer = new SilentPeer()) {
            assertThat(CameraSources.ALL)
                    .filteredOn(other -> peer.fill(type.example()).matches(other.pattern()))
                    .containsExactly(type);
        }
        assertThatThrownBy(() -> read("mokc", "")).hasMessageContaining(type.description());
    }

    @ParameterizedTest
    @MethodSource("sources")
    void aMistakeInEachOfItsKeysIsNamed(SourceType type) throws IOException {
        try (SilentPeer peer = new SilentPeer()) {
            String source = peer.fill(type.example());
            assertThatNoException().isThrownBy(() -> read(source, ""));
            for (String key : type.settings().keySet()) {
                assertThatThrownBy(() -> read(source, key + ": {a: b}"))
                        .isInstanceOf(ConfigException.class)
                        .hasMessageContaining(":1: cameras.head." + key + " must be");
            }
        }
    }

    @ParameterizedTest
    @MethodSource("sources")
    void itDeliversFramesOrSaysWhyNotAndLeavesNothingBehind(SourceType type) throws IOException {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Settings settings;
        // Closed at once, so that a connection is refused without a wait.
        try (SilentPeer peer = new SilentPeer()) {
            settings = read(peer.fill(type.example()), "");
        }
        Hardware hardware = Hardware.of(settings, Clock.system());
        try (Cameras cameras = hardware.cameras()) {
            Camera camera = cameras.all().get(0);
            SourceSpec source = camera.settings().source();
            source.check(camera.settings(), new DoctorReport(line -> {}));
            AtomicInteger frames = new AtomicInteger();
            camera.addSink(frame -> frame.capturedAt().ifPresent(time -> frames.incrementAndGet()));
            cameras.start();
            if (SilentPeer.hasPlaceholder(type.example())) {
                Await.until(
                        "a reason",
                        () -> camera.health()
                                .problem()
                                .filter(problem -> !problem.equals("starting"))
                                .isPresent());
                assertThat(camera.health().problem().orElseThrow())
                        .contains(" ")
                        .doesNotContain("Exception", "null");
                assertThat(frames).hasValue(0);
                System.out.println(type.example() + " needs a source, so only how it does without one was checked");
            } else {
                Await.until("a stream of frames", () -> {
                    source.feed().ifPresent(feed -> cameras.feed("head", 2, 2, new byte[12]));
                    return frames.get() >= 3;
                });
                assertThat(source.isUnplugged()).isFalse();
            }
        }
        Await.endOfThreadsSince(before);
    }

    private Settings read(String source, String more) throws IOException {
        Path file = Files.writeString(
                directory.resolve("s.yaml"),
                "cameras: {head: {source: '" + source + "', width: 64, height: 36, " + more + "}}");
        return new SettingsReader(new Overrides(Map.of()).flag("config", file.toString())).read();
    }
}

package dev.teleopd.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.control.tracking.MarkerFrame;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.PoseJson;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.support.Json;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Saved;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real entry point in a process of its own. */
class CommandLineTest {
    private record Result(int status, String out, String error) {}

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "''|2|see teleopd --help",
                "serve --prot 1|2|did you mean --p",
                "serve --port high|2|'high' is not an int",
                "serve --config bad.yaml|78|bad.yaml:2: server.prot is not a known key; did you mean \"port\"?",
                "serve --camera head|78|--camera must be NAME=SOURCE",
                "track absent.jsonl|1|cannot read absent.jsonl: no such file",
                "track bad.yaml|1|bad.yaml:1: it is not valid JSON"
            })
    void aMistakeGetsOneLineAndItsStatus(String arguments, int status, String message) throws Exception {
        Files.writeString(directory.resolve("bad.yaml"), "server:\n  prot: 1\n");
        Result result = run(arguments);
        assertThat(result.error()).startsWith("teleopd: ").contains(message).hasLineCount(1);
        assertThat(result.status()).isEqualTo(status);
        assertThat(result.out()).isEmpty();
    }

    @Test
    void aPortInUseIsNamed() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Result result = run("serve --demo --port " + taken.getLocalPort());
            assertThat(result.error())
                    .contains("cannot listen on 127.0.0.1 port " + taken.getLocalPort())
                    .hasLineCount(1);
            assertThat(result.status()).isEqualTo(1);
        }
    }

    @Test
    void trackPrintsAPoseOrNullForEachLine() throws Exception {
        Pose pose = new Pose(new Vec3(0.1, 0.02, 0.6), Astra.UPRIGHT);
        List<MarkerFrame.Marker> markers = Astra.markers(Astra.HANDLE.left(), pose);
        String line = "{\"t\":0.5,\"channel\":\"hand\",\"data\":[[900,0,640,0,900,360,0,0,1],[0,0,0,0],"
                + markers.stream().map(MarkerFrame.Marker::corners).toList() + ","
                + markers.stream().map(MarkerFrame.Marker::id).toList() + "]}\n";
        Saved.NOTEPAD_UNICODE.write(directory.resolve("log.jsonl"), line + line + "\n");
        Result result = run("track log.jsonl --precision raw");
        assertThat(result.out()).hasLineCount(2);
        JsonNode first = Json.parse(result.out().lines().findFirst().orElseThrow());
        assertThat(first.get("t").asDouble()).isEqualTo(0.5);
        assertThat(first.get("right").isNull()).isTrue();
        assertThat(PoseJson.read(first.get("left"), "left").isNear(pose, 1e-5, 1e-4))
                .isTrue();
    }

    private Result run(String arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                ProcessHandle.current().info().command().orElseThrow(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        Pattern.compile(" ")
                .splitAsStream(arguments)
                .filter(word -> !word.isEmpty())
                .forEach(command::add);
        Path out = directory.resolve("out");
        Path error = directory.resolve("error");
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(error.toFile())
                .start();
        try {
            assertThat(process.waitFor(60, TimeUnit.SECONDS)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        return new Result(process.exitValue(), Files.readString(out), Files.readString(error));
    }
}

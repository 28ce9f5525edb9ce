package dev.teleopd.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.HandleReader;
import dev.teleopd.control.profile.Limits;
import dev.teleopd.control.tracking.HandleShape;
import dev.teleopd.control.tracking.HandleTracker;
import dev.teleopd.control.tracking.MarkerFrame;
import dev.teleopd.control.tracking.TrackedPose;
import dev.teleopd.geometry.PoseJson;
import dev.teleopd.server.protocol.HandMessage;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import dev.teleopd.support.TextFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "track",
        description = "Run the daemon's hand tracker over a log of hand messages, and print a line of poses for each.")
final class TrackCommand implements Runnable {
    enum Smoothing {
        RAW,
        PRECISE
    }

    @Parameters(paramLabel = "FILE", description = "One JSON object a line: t, channel and data. - is standard input.")
    private String file = "-";

    @Option(names = "--precision", paramLabel = "raw|precise", description = "Default: precise.")
    private Smoothing smoothing = Smoothing.PRECISE;

    @Option(names = "--handle", paramLabel = "FILE", description = "The marker handle's geometry. Default: astra.")
    private String handle = "astra";

    @Override
    public void run() {
        HandleShape shape = HandleReader.read(handle);
        HandleTracker left = new HandleTracker(shape.left(), Limits.DEFAULT.handleTimeout());
        HandleTracker right = new HandleTracker(shape.right(), Limits.DEFAULT.handleTimeout());
        int number = 0;
        try (BufferedReader lines =
                TextFile.reader(file.equals("-") ? System.in : Files.newInputStream(Path.of(file)))) {
            for (String line = lines.readLine(); line != null && !System.out.checkError(); line = lines.readLine()) {
                number++;
                if (!line.isBlank()) {
                    System.out.println(track(Json.parse(line), left, right));
                }
            }
        } catch (IOException e) {
            throw new Failure("cannot read " + file + ": " + Text.reason(e), e);
        } catch (BadMessageException e) {
            throw new Failure(
                    file + ":" + number + ": " + e.reason()
                            + "; each line must be {\"t\": seconds, \"channel\": \"hand\", \"data\": message}",
                    e);
        }
    }

    private ObjectNode track(JsonNode line, HandleTracker left, HandleTracker right) throws BadMessageException {
        double time = Json.number(line.path("t"), "t");
        if (!line.path("channel").asText("hand").equalsIgnoreCase("hand")) {
            throw new BadMessageException(
                    "the channel is " + Text.quote(line.path("channel").asText()));
        }
        MarkerFrame frame = HandMessage.read(line.path("data"));
        ObjectNode poses = Json.object().put("t", time);
        poses.set("left", pose(left.update(frame, time)));
        poses.set("right", pose(right.update(frame, time)));
        return poses;
    }

    private @Nullable JsonNode pose(Optional<TrackedPose> tracked) {
        return tracked.map(pose -> PoseJson.write(smoothing == Smoothing.RAW ? pose.raw() : pose.smooth()))
                .orElse(null);
    }
}

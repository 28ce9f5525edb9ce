package dev.teleopd.learning.dataset.write;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.FeatureStats;
import dev.teleopd.learning.dataset.format.RunningStats;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.format.Subtask;
import dev.teleopd.learning.dataset.parquet.Columns;
import dev.teleopd.learning.dataset.read.EpisodeSource;
import dev.teleopd.learning.dataset.read.FrameReader;
import dev.teleopd.learning.dataset.read.SubtaskColumns;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.storage.JsonFiles;
import dev.teleopd.learning.dataset.video.Mp4Repair;
import dev.teleopd.learning.dataset.video.VideoEncoder;
import dev.teleopd.learning.dataset.video.VideoFile;
import dev.teleopd.support.Json;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.schema.Type;

/** An episode that is not yet in its dataset, whose schema this is: a folder with its metadata, its {@link RowLog} and its videos. */
public record PendingEpisode(Path folder, Schema schema) {
    public static final String FOLDER = DurableFiles.TELEOPD_FOLDER + "/takes";

    private static final int VERSION = 1;

    Path rowFile() {
        return folder.resolve("rows");
    }

    Path videoFile(Schema.Camera camera) {
        return folder.resolve(camera.key() + ".mp4");
    }

    /** With {@code saveRequested}, the operator has asked for it to be saved. */
    void writeMetadata(EpisodeMetadata metadata, boolean saveRequested) throws IOException {
        ObjectNode json = Json.object().put("version", VERSION).put("task", metadata.task());
        json.put(Episode.REPEATED_FRAMES, metadata.repeatedFrames()).put(Episode.GAPS, metadata.gaps());
        json.set("subtasks", JsonFiles.tree(metadata.subtasks()));
        if (saveRequested) {
            DurableFiles.replace(metadataFile(true), json);
        } else {
            // No waiting for the disk while frames arrive.
            JsonFiles.write(metadataFile(false), json);
        }
    }

    boolean isSaveRequested() {
        return Files.exists(metadataFile(true));
    }

    EpisodeMetadata metadata() throws IOException {
        Path file = metadataFile(isSaveRequested());
        if (!Files.exists(file) || Files.size(file) == 0) {
            return EpisodeMetadata.of("");
        }
        ObjectNode json = JsonFiles.read(file);
        if (json.path("version").asInt() != VERSION) {
            throw new IOException("a newer teleopd recorded it");
        }
        return new EpisodeMetadata(
                json.path("task").asText(),
                json.path("subtasks")
                        .valueStream()
                        .map(step -> new Subtask(
                                step.path("text").asText(), step.path("start").asInt()))
                        .toList(),
                json.path(Episode.REPEATED_FRAMES).asInt(),
                json.path(Episode.GAPS).asInt());
    }

    /** Cuts the videos of an episode that broke off to the frames that every file has, and counts those. */
    int repair() throws IOException {
        int frames = Files.exists(rowFile()) ? new RowLog(schema).count(rowFile()) : 0;
        // Until the second key frame has come, nothing of a video is on the disk.
        boolean mayLackVideo = frames <= VideoEncoder.KEY_FRAME_INTERVAL;
        for (Schema.Camera camera : schema.cameras()) {
            if (Files.exists(videoFile(camera))) {
                Mp4Repair.repair(videoFile(camera));
            }
            try (VideoFile video = new VideoFile(videoFile(camera), schema.fps(), 0, frames)) {
                frames = video.times().length;
            } catch (IOException e) {
                if (!mayLackVideo && Files.size(videoFile(camera)) > 0) {
                    throw e;
                }
                return 0;
            }
        }
        for (Schema.Camera camera : frames == 0 ? List.<Schema.Camera>of() : schema.cameras()) {
            Path cut = folder.resolve("cut.mp4");
            try (VideoFile video = new VideoFile(videoFile(camera), schema.fps(), 0, frames)) {
                video.copyTo(cut);
                DurableFiles.sync(cut);
                Files.move(cut, videoFile(camera), StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(cut);
            }
        }
        return frames;
    }

    /** The rows go first: what is left of an episode without them is nothing to recover. */
    void delete() throws IOException {
        Files.deleteIfExists(rowFile());
        DurableFiles.deleteTree(folder);
    }

    EpisodeSource asSource(EpisodeMetadata metadata, int frames) {
        return new Source(metadata, frames);
    }

    private Path metadataFile(boolean saveRequested) {
        return folder.resolve(saveRequested ? "save.json" : "begin.json");
    }

    private final class Source implements EpisodeSource {
        private final EpisodeMetadata metadata;
        private final int frames;
        private final SubtaskColumns steps;
        private final List<RunningStats> colours =
                schema.cameras().stream().map(camera -> new RunningStats(3)).toList();

        Source(EpisodeMetadata metadata, int frames) {
            this.metadata = metadata;
            this.frames = frames;
            this.steps = new SubtaskColumns(metadata.subtasks(), frames, schema.fps());
        }

        @Override
        public List<Type> columns() {
            return DatasetInfo.of(schema).features().stream()
                    .filter(feature -> !feature.isVideo())
                    .map(feature -> switch (feature.dtype()) {
                        case "language" -> SubtaskColumns.LANGUAGE;
                        case "bool" -> Columns.bool(feature.key());
                        case "int64" -> Columns.int64(feature.key());
                        default ->
                            feature.size() == 1
                                    ? Columns.float32(feature.key())
                                    : Columns.list(feature.key(), Columns.float32(Columns.ELEMENT));
                    })
                    .toList();
        }

        @Override
        public void rows(FrameReader.Sink sink) throws IOException {
            RowLog log = new RowLog(schema);
            try (DataInputStream in = new DataInputStream(
                    new BufferedInputStream(new FileInputStream(rowFile().toFile())))) {
                for (int frame = 0; frame < frames; frame++) {
                    ObjectNode row = log.decode(in, colours)
                            .put(Feature.TIMESTAMP, SubtaskColumns.timestamp(frame, schema.fps()))
                            .put(Feature.FRAME_INDEX, frame)
                            .put(Feature.TASK_INDEX, 0);
                    steps.fill(row, frame);
                    sink.accept(row);
                }
            }
        }

        @Override
        public List<String> tasks() {
            return List.of(metadata.task());
        }

        @Override
        public Optional<String> subtaskOf(JsonNode row) {
            return Optional.of(steps.textOf(row))
                    .filter(any -> schema.storage().extraColumns().contains(Feature.SUBTASK_INDEX));
        }

        @Override
        public void video(String key, Path target) throws IOException {
            DurableFiles.linkOrCopy(videoFile(schema.cameras().get(cameraOf(key))), target);
        }

        @Override
        public Optional<FeatureStats> pictureStats(String key) {
            return Optional.of(colours.get(cameraOf(key)).stats(frames));
        }

        @Override
        public Episode.Extras extras() {
            return new Episode.Extras(
                    Json.object()
                            .put(Episode.REPEATED_FRAMES, metadata.repeatedFrames())
                            .put(Episode.GAPS, metadata.gaps()),
                    Episode.Extras.OURS);
        }

        private int cameraOf(String key) {
            return schema.cameras().stream().map(Schema.Camera::key).toList().indexOf(key);
        }
    }
}

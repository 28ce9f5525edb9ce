package dev.teleopd.learning.dataset.read;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.FeatureStats;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.video.VideoFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.parquet.schema.Type;

/**
 * An episode of a dataset, as the source of a copy.
 *
 * @param newSubtasks what the copy has in place of the original's
 * @param staysInFolder whether the copy may share its videos with the original; another tool may write into a dataset that has left
 */
public record StoredEpisode(
        FrameReader frames, Episode episode, Optional<SubtaskColumns> newSubtasks, boolean staysInFolder)
        implements EpisodeSource {
    public StoredEpisode(FrameReader frames, Episode episode) {
        this(frames, episode, Optional.empty(), true);
    }

    @Override
    public List<Type> columns() throws IOException {
        // Where no frame had any language, another writer may have given the column no type.
        return frames.columns(episode).stream()
                .map(column -> newSubtasks.isPresent() && column.getName().equals(Feature.LANGUAGE)
                        ? SubtaskColumns.LANGUAGE
                        : column)
                .toList();
    }

    @Override
    public void rows(FrameReader.Sink sink) throws IOException {
        AtomicInteger frame = new AtomicInteger();
        frames.read(episode, row -> {
            newSubtasks.ifPresent(steps -> steps.fill(row, frame.getAndIncrement()));
            sink.accept(row);
        });
    }

    @Override
    public List<String> tasks() {
        return frames.dataset().tasks();
    }

    @Override
    public Optional<String> subtaskOf(JsonNode row) {
        if (newSubtasks.isPresent()) {
            return Optional.of(newSubtasks.get().textOf(row));
        }
        List<String> table = frames.dataset().subtasks();
        // The tools of lerobot 0.6 keep the column of indices, but lose their table.
        if (table.isEmpty() && row.has(Feature.LANGUAGE)) {
            return Optional.of(SubtaskColumns.languageSubtaskOf(row));
        }
        int index = row.path(Feature.SUBTASK_INDEX).asInt(-1);
        return index >= 0 && index < table.size() ? Optional.of(table.get(index)) : Optional.empty();
    }

    @Override
    public void video(String key, Path target) throws IOException {
        Dataset dataset = frames.dataset();
        Episode.Clip clip = requireNonNull(episode.clips().get(key));
        if (!dataset.isWholeFile(clip)) {
            try (VideoFile video =
                    new VideoFile(dataset.file(clip), dataset.info().fps(), clip.fromSeconds(), episode.length())) {
                video.copyTo(target);
            }
        } else if (staysInFolder) {
            DurableFiles.linkOrCopy(dataset.file(clip), target);
        } else {
            Files.copy(dataset.file(clip), target);
        }
    }

    /** The oldest datasets have only those of all episodes together. */
    @Override
    public Optional<FeatureStats> pictureStats(String key) throws IOException {
        FeatureStats own = episode.stats().get(key);
        return own != null
                ? Optional.of(own)
                : Optional.ofNullable(frames.dataset().storedStats().get(key))
                        .map(all -> new FeatureStats(episode.length(), all.values()));
    }

    @Override
    public Episode.Extras extras() {
        return episode.extras();
    }
}

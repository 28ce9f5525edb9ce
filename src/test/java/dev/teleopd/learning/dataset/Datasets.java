package dev.teleopd.learning.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.learning.dataset.check.DatasetCheck;
import dev.teleopd.learning.dataset.check.Finding;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.EpisodeData;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.dataset.write.Row;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What the tests ask of a dataset of {@link Recordings}. */
public final class Datasets {
    private Datasets() {}

    public static Path recorded(Path directory, int... seeds) {
        try (DatasetWriter writer = Recordings.open(directory, Recordings.SCHEMA)) {
            IntStream.of(seeds).forEach(seed -> Recordings.save(writer, seed, 12 + seed));
        }
        return directory;
    }

    /** Each episode's seed, after all its numbers and its task were found to be that seed's, and no file at fault. */
    public static List<Integer> seeds(Path directory) {
        Dataset dataset = Dataset.open(directory);
        assertThat(DatasetCheck.of(dataset, true, ProgressListener.NONE))
                .as("%s", directory)
                .noneMatch(Finding::isError);
        return dataset.episodes().stream()
                .map(episode -> {
                    EpisodeData read = dataset.trajectory(episode.index());
                    int seed = Math.round(read.actions().get(0)[0]);
                    for (int frame = 0; frame < episode.length(); frame++) {
                        Row sent = Recordings.row(Recordings.SCHEMA, seed, frame);
                        assertThat(read.actions().get(frame)).isEqualTo(sent.action());
                        assertThat(read.states().get(frame)).isEqualTo(sent.state());
                        assertThat(read.interventions().get(frame)).isEqualTo(sent.intervention());
                    }
                    assertThat(episode.tasks())
                            .containsExactly(Recordings.notes(seed).task());
                    return seed;
                })
                .toList();
    }

    /** Of lerobot's files. */
    public static Map<Path, ByteBuffer> contents(Path directory) throws IOException {
        Map<Path, ByteBuffer> contents = new TreeMap<>();
        for (Path file : DurableFiles.tree(directory)) {
            if (Files.isRegularFile(file) && !directory.relativize(file).startsWith(DurableFiles.TELEOPD_FOLDER)) {
                contents.put(directory.relativize(file), ByteBuffer.wrap(Files.readAllBytes(file)));
            }
        }
        return contents;
    }
}

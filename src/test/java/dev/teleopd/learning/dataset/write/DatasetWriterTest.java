package dev.teleopd.learning.dataset.write;

import static dev.teleopd.learning.dataset.Recordings.SCHEMA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.learning.dataset.Datasets;
import dev.teleopd.learning.dataset.Recordings;
import dev.teleopd.learning.dataset.check.DatasetCheck;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.EpisodeTable;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.FeatureStats;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.format.Subtask;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.support.Failure;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatasetWriterTest {
    @TempDir
    Path temporary;

    @Test
    void episodesComeBackAsTheyWereSentAcrossRestarts() {
        Path directory = temporary.resolve("a: 100% \"sure\"/set");
        Datasets.recorded(directory, 0, 1);
        try (DatasetWriter writer = DatasetWriter.open(directory)) {
            assertThat(writer.schema()).contains(SCHEMA);
            assertThat(writer.messages()).isEmpty();
            writer.use(SCHEMA);
            Recordings.record(writer, 2, 20).save(new EpisodeMetadata(Recordings.TASK, Recordings.STEPS, 3, 1));
            assertThat(writer.episodes()).isEqualTo(3);
            assertThat(writer.frames()).isEqualTo(12 + 13 + 20);
        }
        assertThat(Datasets.seeds(directory)).containsExactly(0, 1, 2);
        Dataset dataset = Dataset.open(directory);
        assertThat(dataset.trajectory(2).subtasks()).isEqualTo(Recordings.STEPS);
        assertThat(dataset.trajectory(1).subtasks()).isEmpty();
        assertThat(dataset.episode(2).repeatedFrames()).isEqualTo(3);
        assertThat(dataset.episode(2).gaps()).isEqualTo(1);
    }

    @Test
    void theTableOfEpisodesGrowsAndShrinksAcrossFiles() {
        Schema blind = new Schema("r", 30, List.of("a.x"), List.of("a.x"), List.of());
        int count = EpisodeTable.EPISODES_PER_FILE + 1;
        try (DatasetWriter writer = Recordings.open(temporary, blind)) {
            IntStream.range(0, count).forEach(seed -> Recordings.save(writer, seed, 2));
            for (int left = count; left > count - 3; left--) {
                Dataset dataset = Dataset.open(temporary);
                assertThat(dataset.episodes()).hasSize(left);
                assertThat(dataset.isLaidOutByUs()).isTrue();
                assertThat(DatasetCheck.of(dataset, true, ProgressListener.NONE))
                        .isEmpty();
                writer.takeBack(dataset.episode(left - 1));
            }
        }
    }

    @Test
    void quantilesAreOfAllFramesAndForgetWhatWasTakenBack() throws IOException {
        try (DatasetWriter writer = Recordings.open(temporary, SCHEMA)) {
            Recordings.save(writer, 0, 50);
            writer.takeBack(Recordings.save(writer, 100_000, 20));
            Recordings.save(writer, 5, 50);
            writer.takeBack(Recordings.save(writer, 3, 20));
        }
        Files.write(temporary.resolve(".teleopd/histograms-1"), new byte[] {1, 2, 3});
        Datasets.recorded(temporary, 2);
        Dataset dataset = Dataset.open(temporary);
        double[] sorted = IntStream.range(0, 3)
                .boxed()
                .flatMap(i -> dataset.trajectory(i).actions().stream())
                .mapToDouble(action -> action[0])
                .sorted()
                .toArray();
        FeatureStats stats = dataset.storedStats().get(Feature.ACTION);
        assertThat(stats.count()).isEqualTo(114);
        assertThat(stats.get("q01")[0]).isCloseTo(sorted[1], within(0.01));
        assertThat(stats.get("q99")[0]).isCloseTo(sorted[112], within(0.01));
        assertThat(stats.get("mean")[0])
                .isCloseTo(Arrays.stream(sorted).average().orElseThrow(), within(1e-9));
    }

    @Test
    void otherFeaturesAreRefusedWithTheDifference() throws IOException {
        Map<Path, ByteBuffer> before = Datasets.contents(Datasets.recorded(temporary, 0));
        Schema other = new Schema(
                "bench",
                20,
                SCHEMA.actionNames(),
                SCHEMA.actionNames(),
                List.of(new Schema.Camera("head", 64, 64), new Schema.Camera("top", 96, 64)));
        assertThatThrownBy(() -> Recordings.open(temporary, other))
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll(
                        "fps is 30, not 20",
                        "lacks observation.images.top",
                        "also has observation.images.wrist",
                        "[64, 96, 3], not [64, 64, 3]",
                        "observation.state also has joints.lift");
        assertThat(Datasets.contents(temporary)).isEqualTo(before);
        assertThat(Datasets.seeds(Datasets.recorded(temporary, 1))).containsExactly(0, 1);
    }

    @Test
    void camerasMayComeInAnotherOrder() throws IOException {
        Datasets.recorded(temporary, 0);
        try (DatasetWriter writer = Recordings.open(temporary, Recordings.schema(96, 64, "wrist", "head"))) {
            Map<String, FeatureStats> stats = Recordings.save(writer, 1, 12).stats();
            // The first picture given is the red one, and the first time the later.
            assertThat(stats.get("observation.images.wrist").get("mean")[0]).isGreaterThan(0.5);
            assertThat(stats.get("observation.images.head").get("mean")[0]).isLessThan(0.5);
            assertThat(stats.get(Feature.CAPTURE_TIME).get("min")[1]).isCloseTo(-0.001, within(1e-6));
        }
    }

    @Test
    void aDirectoryOfOtherFilesIsLeftAlone() throws IOException {
        Path file = Files.writeString(temporary.resolve("thesis.tex"), "");
        assertThatThrownBy(() -> DatasetWriter.open(temporary)).hasMessageContaining("holds other files");
        assertThatThrownBy(() -> DatasetWriter.open(file)).hasMessageContaining("it is a file");
        assertThat(DurableFiles.list(temporary)).containsExactly(file);
    }

    @Test
    void anEpisodeIsSavedWhileTheNextIsRecorded() {
        try (DatasetWriter writer = Recordings.open(temporary, SCHEMA)) {
            EpisodeWriter first = Recordings.record(writer, 0, 40);
            CompletableFuture<Episode> saving = CompletableFuture.supplyAsync(() -> first.save(Recordings.notes(0)));
            EpisodeWriter second = Recordings.record(writer, 1, 40);
            assertThat(saving.join().index()).isZero();
            second.save(Recordings.notes(1));
        }
        assertThat(Datasets.seeds(temporary)).containsExactly(0, 1);
    }

    @Test
    void whatIsSetAsideOrTakenBackIsADatasetToo() {
        try (DatasetWriter writer = Recordings.open(temporary, SCHEMA)) {
            writer.takeBack(Recordings.save(writer, 0, 12));
            assertThat(Recordings.record(writer, 1, 5)
                            .setAside(Recordings.notes(1))
                            .orElseThrow())
                    .startsWith("episode 1 of");
            Recordings.record(writer, 2, 12).discard();
            assertThat(writer.begin("").setAside(EpisodeMetadata.of(""))).isEmpty();
            assertThatThrownBy(() -> writer.begin("").save(EpisodeMetadata.of("")))
                    .hasMessageContaining("no frames");
            Recordings.save(writer, 3, 12);
            Recordings.record(writer, 4, 14);
        }
        try (DatasetWriter writer = DatasetWriter.open(temporary)) {
            assertThat(writer.messages())
                    .singleElement()
                    .asString()
                    .startsWith("Set aside an interrupted episode of 14 frames");
        }
        assertThat(Datasets.seeds(temporary)).containsExactly(3);
        assertThat(Datasets.seeds(DatasetWriter.setAsideDirectory(temporary))).containsExactly(0, 1, 4);
    }

    @Test
    void subtasksAreCorrectedAndTidied() {
        try (DatasetWriter writer = DatasetWriter.open(Datasets.recorded(temporary, 0, 1))) {
            writer.edit(editor -> editor.setSubtasks(
                    writer.dataset().episode(0),
                    List.of(
                            new Subtask("late", 12),
                            new Subtask("b", 9),
                            new Subtask("hasty", 2),
                            new Subtask("a", 2),
                            new Subtask(" ", 5))));
        }
        assertThat(Datasets.seeds(temporary)).containsExactly(0, 1);
        assertThat(Dataset.open(temporary).trajectory(0).subtasks())
                .containsExactly(new Subtask("a", 2), new Subtask("b", 9));
    }

    @Test
    void anEpisodeEndsAt1024SecondsAndRefusesWhatIsNoNumber() {
        Schema slow = new Schema("r", 1, List.of("a.x"), List.of("a.x"), List.of());
        try (DatasetWriter writer = Recordings.open(temporary, slow)) {
            EpisodeWriter episode = Recordings.record(writer, 0, 1023);
            Row bad = new Row(new float[] {Float.NaN}, new float[1], new double[0], 0, false);
            assertThatThrownBy(() -> episode.add(bad, List.of())).hasMessageContaining("NaN as a.x");
            assertThat(episode.isFull()).isFalse();
            episode.add(Recordings.row(slow, 0, 1023), List.of());
            assertThat(episode.isFull()).isTrue();
            assertThatThrownBy(() -> episode.add(Recordings.row(slow, 0, 0), List.of()))
                    .hasMessageContaining("1024 s");
            assertThat(episode.save(EpisodeMetadata.of("t")).length()).isEqualTo(1024);
        }
    }
}

package dev.teleopd.learning.dataset;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.teleopd.learning.dataset.check.DatasetCheck;
import dev.teleopd.learning.dataset.edit.DatasetEditor;
import dev.teleopd.learning.dataset.edit.DeletedEpisodes;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.dataset.write.PendingEpisode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NothingIsLostTest {
    @TempDir
    Path temporary;

    @Test
    void aKillAtAnyStepOfASaveLosesNothing() throws Exception {
        Path original = Datasets.recorded(temporary.resolve("original"), 1);
        int steps = Recordings.copyAtEachStep(
                        Recordings.copy(original, temporary.resolve("trial")),
                        temporary.resolve("copies"),
                        writer -> Recordings.save(writer, 8, 25))
                .size();
        assertThat(steps).isGreaterThan(10);

        // Step 0 is before the save; the last is after it has returned.
        IntStream.rangeClosed(0, steps + 1).parallel().forEach(step -> {
            Path directory = Recordings.copy(original, temporary.resolve("killed-" + step));
            String said = run(Recordings.command("kill", directory, step), 137);
            assertThat(said.contains("saved")).isEqualTo(step > steps);
            assertThat(Datasets.seeds(directory))
                    .isIn(step > steps ? List.of(List.of(1, 8)) : List.of(List.of(1), List.of(1, 8)));
            try (DatasetWriter writer = DatasetWriter.open(directory)) {
                assertThat(writer.messages()).as("step %d", step).hasSize(step < steps ? 1 : 0);
            }
            if (step == 0) {
                assertThat(Datasets.seeds(DatasetWriter.setAsideDirectory(directory)))
                        .containsExactly(8);
                assertThat(Dataset.open(DatasetWriter.setAsideDirectory(directory))
                                .frames())
                        .isEqualTo(20);
            } else {
                assertThat(Datasets.seeds(directory)).containsExactly(1, 8);
                assertThat(Dataset.open(directory).trajectory(1).subtasks()).isEqualTo(Recordings.STEPS);
                assertThat(Dataset.open(directory).episode(1).length()).isEqualTo(25);
            }
            assertThat(DatasetCheck.of(Dataset.open(directory), false, ProgressListener.NONE))
                    .isEmpty();
        });
    }

    @Test
    void everyOtherChangeIsWholeOrAbsentAtEachStep() {
        Path directory = Datasets.recorded(temporary.resolve("set"), 0, 1, 2);
        List<Path> copies = Recordings.copyAtEachStep(
                directory,
                temporary.resolve("copies"),
                writer -> writer.edit(editor -> {
                    editor.setSubtasks(editor.dataset().episode(1), Recordings.STEPS);
                    editor.delete(List.of(editor.dataset().episode(2)), true, ProgressListener.NONE);
                    editor.delete(List.of(editor.dataset().episode(0)), true, ProgressListener.NONE);
                    editor.undoDelete(ProgressListener.NONE);
                }));
        List<List<Integer>> seen = copies.parallelStream()
                .map(copy -> {
                    List<Integer> seeds = Datasets.seeds(copy);
                    try (DatasetEditor editor = DatasetEditor.open(copy)) {
                        while (!DeletedEpisodes.newest(copy).isEmpty()) {
                            editor.undoDelete(ProgressListener.NONE);
                        }
                    }
                    assertThat(Datasets.seeds(copy)).containsExactly(0, 1, 2);
                    return seeds;
                })
                .distinct()
                .toList();
        assertThat(seen).containsExactly(List.of(0, 1, 2), List.of(0, 1), List.of(1));
    }

    @Test
    void filesThatAPowerLossToreAreRecoveredAsFarAsTheyGo() throws IOException {
        Path torn = temporary.resolve("torn");
        try (DatasetWriter writer = Recordings.open(temporary.resolve("set"), Recordings.SCHEMA)) {
            Recordings.record(writer, 2, 45);
            Recordings.record(writer, 4, 3);
            Recordings.copy(temporary.resolve("set"), torn);
        }
        Path pending = DurableFiles.list(torn.resolve(PendingEpisode.FOLDER)).get(0);
        Files.write(pending.resolve("rows"), new byte[5000], StandardOpenOption.APPEND);
        try (RandomAccessFile video = new RandomAccessFile(
                pending.resolve("observation.images.head.mp4").toFile(), "rw")) {
            video.setLength(video.length() - 150);
        }
        try (DatasetWriter writer = DatasetWriter.open(torn)) {
            assertThat(writer.messages())
                    .satisfiesExactly(
                            line -> assertThat(line).matches("Set aside an interrupted episode of 3\\d frames.*"),
                            line -> assertThat(line).contains("before its first pictures"));
        }
        assertThat(Datasets.seeds(DatasetWriter.setAsideDirectory(torn))).containsExactly(2);
        assertThat(DurableFiles.list(torn.resolve(PendingEpisode.FOLDER))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.005, 0.5, 0.99, 1})
    void aVideoWhoseFinishingBrokeOffKeepsEveryFrame(double partOfIndex) throws IOException {
        Path torn = temporary.resolve("torn");
        Path finished;
        try (DatasetWriter writer = Recordings.open(temporary.resolve("set"), Recordings.SCHEMA)) {
            Recordings.save(writer, 2, 35);
            Dataset dataset = Dataset.open(temporary.resolve("set"));
            finished = dataset.file(dataset.episode(0).clips().get("observation.images.head"));
            Recordings.record(writer, 4, 35);
            Recordings.copy(temporary.resolve("set"), torn);
        }
        byte[] video = Files.readAllBytes(finished);
        int index = new String(video, ISO_8859_1).lastIndexOf("moov") - 4;
        for (String camera : List.of("head", "wrist")) {
            Files.write(
                    DurableFiles.list(torn.resolve(PendingEpisode.FOLDER))
                            .get(0)
                            .resolve("observation.images." + camera + ".mp4"),
                    Arrays.copyOf(video, index + (int) (partOfIndex * (video.length - index))));
        }
        try (DatasetWriter writer = DatasetWriter.open(torn)) {
            assertThat(writer.messages()).singleElement().asString().contains("episode of 35 frames");
        }
        assertThat(Datasets.seeds(DatasetWriter.setAsideDirectory(torn))).containsExactly(4);
    }

    @Test
    void aSecondWriterIsRefusedInThisProcessAndInAnother() {
        try (DatasetWriter first = Recordings.open(temporary, Recordings.SCHEMA)) {
            assertThatThrownBy(() -> DatasetWriter.open(temporary)).hasMessageContaining("another teleopd is writing");
            assertThat(run(Recordings.command("record", temporary, "1:5"), 0)).contains("another teleopd is writing");
            Recordings.save(first, 0, 12);
        }
        assertThat(Datasets.seeds(temporary)).containsExactly(0);
    }

    @Test
    void aFullDiskStopsRecordingAndKeepsWhatThereIs() throws Exception {
        List<String> onSmallDisk = new ArrayList<>(List.of(
                "unshare",
                "--mount",
                "--map-root-user",
                "sh",
                "-ec",
                "mount -t tmpfs -o size=70m none \"$0\"; exec \"$@\"",
                temporary.toString()));
        assumeTrue(
                Files.exists(Path.of("/proc/self/ns/mnt"))
                        && new ProcessBuilder(Stream.concat(onSmallDisk.stream(), Stream.of("true"))
                                                .toList())
                                        .start()
                                        .waitFor()
                                == 0,
                "a full disk needs a mount namespace");
        onSmallDisk.addAll(Recordings.command("fill", temporary));

        assertThat(run(onSmallDisk, 0).replace(temporary.toString(), "").lines())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .isEqualTo("add: cannot record into /set: the disk is full; free some space"),
                        line -> assertThat(line).startsWith("begin: ").contains("the disk is full"),
                        line -> assertThat(line).isEqualTo("save: done"),
                        line -> assertThat(line).startsWith("add: ").contains("the disk is full"),
                        line -> assertThat(line).startsWith("save: ").contains("the disk is full"),
                        line -> assertThat(line).isEqualTo("whole: 2"),
                        line -> assertThat(line).isEqualTo("save: done"),
                        line -> assertThat(line).matches("Set aside an interrupted episode of [34]\\d frames.*"),
                        line -> assertThat(line).isEqualTo("findings: []"));
    }

    private static String run(List<String> command, int status) {
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            String said = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(said).isEqualTo(status);
            return said;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}

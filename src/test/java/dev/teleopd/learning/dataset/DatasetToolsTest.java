package dev.teleopd.learning.dataset;

import static dev.teleopd.learning.dataset.Recordings.SCHEMA;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.check.DatasetCheck;
import dev.teleopd.learning.dataset.check.Finding;
import dev.teleopd.learning.dataset.edit.DatasetEditor;
import dev.teleopd.learning.dataset.edit.DatasetMerge;
import dev.teleopd.learning.dataset.export.Gr00tExport;
import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.format.Subtask;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.storage.JsonFiles;
import dev.teleopd.learning.dataset.video.VideoFile;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.dataset.write.EpisodeMetadata;
import dev.teleopd.learning.dataset.write.EpisodeWriter;
import dev.teleopd.learning.dataset.write.Row;
import dev.teleopd.support.Failure;
import dev.teleopd.testing.Saved;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatasetToolsTest {
    @TempDir
    Path temporary;

    @Test
    void undoPutsEpisodesBackAroundThoseRecordedSince() throws IOException {
        Path directory = Datasets.recorded(temporary.resolve("set"), 0, 1, 2, 3);
        Path own = Files.writeString(directory.resolve("meta/modality.json"), "{}");
        try (DatasetWriter writer = Recordings.open(directory, SCHEMA)) {
            Dataset before = writer.dataset();
            writer.edit(editor -> {
                editor.delete(List.of(before.episode(3), before.episode(1)), true, ProgressListener.NONE);
            });
            assertThat(Datasets.seeds(directory)).containsExactly(0, 2);
            assertThatThrownBy(() -> writer.takeBack(before.episode(1)))
                    .hasMessageContaining("no longer in the dataset");
            writer.edit(editor ->
                    editor.setSubtasks(before.episode(2), List.of(new Subtask("found under its new number", 0))));
            Recordings.save(writer, 4, 12);
            writer.edit(editor ->
                    assertThat(editor.undoDelete(ProgressListener.NONE)).containsExactly(1, 3));
        }
        assertThat(Datasets.seeds(directory)).containsExactly(0, 1, 2, 3, 4);
        assertThat(Dataset.open(directory).trajectory(2).subtasks()).hasSize(1);
        assertThat(own).hasContent("{}");
    }

    @Test
    void aDamagedEpisodeStopsEveryCopyWithoutHarmAndCanBePurged() throws IOException {
        Path directory = Datasets.recorded(temporary.resolve("set"), 0, 1, 2);
        Files.writeString(directory.resolve("data/chunk-000/file-001.parquet"), "torn");
        Map<Path, ByteBuffer> before = Datasets.contents(directory);
        Dataset dataset = Dataset.open(directory);
        assertThatThrownBy(() -> DatasetMerge.into(temporary.resolve("out"), List.of(dataset), ProgressListener.NONE))
                .hasMessageContaining("file-001.parquet is not a whole Parquet file");
        assertThatThrownBy(() -> Gr00tExport.write(dataset, temporary.resolve("out"), ProgressListener.NONE))
                .isInstanceOf(Failure.class);
        assertThat(DurableFiles.list(temporary)).containsExactly(directory);
        try (DatasetEditor editor = DatasetEditor.open(directory)) {
            assertThatThrownBy(() -> editor.delete(List.of(dataset.episode(0)), true, ProgressListener.NONE))
                    .isInstanceOf(Failure.class);
            assertThatThrownBy(() -> editor.delete(List.of(dataset.episode(1)), true, ProgressListener.NONE))
                    .hasMessageContaining("--purge");
            assertThat(Datasets.contents(directory)).isEqualTo(before);
            editor.delete(List.of(dataset.episode(1)), false, ProgressListener.NONE);
        }
        assertThat(Datasets.seeds(directory)).containsExactly(0, 2);
    }

    @Test
    void damageInsideAFrameIsFound() throws IOException {
        Dataset dataset = Dataset.open(Datasets.recorded(temporary.resolve("set"), 0));
        Path video = dataset.file(dataset.episode(0).clips().get("observation.images.head"));
        byte[] bytes = Files.readAllBytes(video);
        int keyFrame = new String(bytes, ISO_8859_1).lastIndexOf("mdat") + 4;
        while ((bytes[keyFrame + 4] & 0x1F) != 5) {
            keyFrame += 4 + ByteBuffer.wrap(bytes).getInt(keyFrame);
        }
        int length = ByteBuffer.wrap(bytes).getInt(keyFrame);
        Arrays.fill(bytes, keyFrame + 4 + length / 2, keyFrame + 4 + length, (byte) 0);
        Files.write(video, bytes);
        assertThat(DatasetCheck.of(dataset, true, ProgressListener.NONE).toString())
                .contains("has a damaged frame");
    }

    @Test
    void mergeCombinesTasksAndSubtasksAndCanBeRecordedInto() {
        Dataset first = Dataset.open(Datasets.recorded(temporary.resolve("a"), 1));
        Dataset second = Dataset.open(Datasets.recorded(temporary.resolve("b"), 2, 3));
        Dataset merged = DatasetMerge.into(temporary.resolve("both"), List.of(first, second), ProgressListener.NONE);
        assertThat(merged.tasks()).containsExactly("wave", Recordings.TASK);
        assertThat(merged.trajectory(1).subtasks()).isEqualTo(Recordings.STEPS);
        assertThat(Datasets.seeds(Datasets.recorded(merged.root(), 4))).containsExactly(1, 2, 3, 4);

        assertThatThrownBy(() -> DatasetMerge.into(merged.root(), List.of(first), ProgressListener.NONE))
                .hasMessageContaining("exists");
        assertThatThrownBy(
                        () -> DatasetMerge.into(first.root().resolve("data/x"), List.of(first), ProgressListener.NONE))
                .hasMessageContaining("inside");
        Recordings.open(temporary.resolve("c"), Recordings.schema(96, 64, "head"))
                .close();
        assertThatThrownBy(() -> DatasetMerge.into(
                        temporary.resolve("d"),
                        List.of(first, Dataset.open(temporary.resolve("c"))),
                        ProgressListener.NONE))
                .hasMessageContaining("lacks observation.images.wrist");
    }

    @Test
    void theExportIsV21WithTheSameVideosAndGr00tsFiles() throws IOException {
        Path directory = Datasets.recorded(temporary.resolve("set"), 0, 1);
        Path export = temporary.resolve("export");
        Gr00tExport.write(Dataset.open(directory), export, ProgressListener.NONE);

        assertThat(Datasets.seeds(export)).containsExactly(0, 1);
        assertThat(Dataset.open(export).trajectory(0).subtasks()).isEqualTo(Recordings.STEPS);
        assertThat(export.resolve("videos/chunk-000/observation.images.head/episode_000001.mp4"))
                .hasSameBinaryContentAs(directory.resolve("videos/observation.images.head/chunk-000/file-001.mp4"));
        JsonNode modality = JsonFiles.read(export.resolve("meta/modality.json"));
        assertThat(modality.at("/action/left_gripper")).hasToString("{\"start\":9,\"end\":10}");
        assertThat(modality.at("/video/wrist/original_key").asText()).isEqualTo("observation.images.wrist");
        assertThat(JsonFiles.readLines(export.resolve("meta/episodes.jsonl"))
                        .get(0)
                        .at("/sub_tasks/1/end")
                        .asInt())
                .isEqualTo(12);
        assertThat(JsonFiles.read(export.resolve(Dataset.STATS)).get("action"))
                .allMatch(statistic -> statistic.size() == 13);
        assertThat(export.resolve(Gr00tExport.CONFIG_FILE))
                .content()
                .contains(
                        "\"left_tool\": ActionConfig(ActionRepresentation.RELATIVE, ActionType.EEF, ActionFormat.XYZ_ROT6D)");
        assertThatThrownBy(() -> DatasetEditor.open(export)).hasMessageContaining("only v3.0 is changed");
        assertThat(Datasets.seeds(DatasetMerge.into(
                                temporary.resolve("back"), List.of(Dataset.open(export)), ProgressListener.NONE)
                        .root()))
                .containsExactly(0, 1);

        for (Saved saved : Saved.values()) {
            Path copy = Recordings.copy(export, temporary.resolve(saved.name()));
            for (String name : List.of(DatasetInfo.FILE, "meta/episodes.jsonl", "meta/tasks.jsonl")) {
                saved.write(copy.resolve(name), Files.readString(export.resolve(name)));
            }
            assertThat(Dataset.open(copy).tasks()).containsExactly(Recordings.TASK, "wave");
        }
    }

    @Test
    void aFeatureOfAnUnknownKindIsRefusedRatherThanLeftOutOfACopy() throws IOException {
        Path info = Datasets.recorded(temporary, 0).resolve(DatasetInfo.FILE);
        Files.writeString(info, Files.readString(info).replace("\"video\"", "\"VIDEO\""));
        assertThatThrownBy(() -> Dataset.open(temporary)).hasMessageContaining("unknown dtype \"VIDEO\"");
    }

    @Test
    void subtasksOutliveTheLossOfTheirTable() throws IOException {
        Path directory = Datasets.recorded(temporary.resolve("set"), 1, 2);
        Files.delete(directory.resolve("meta/subtasks.parquet"));
        Dataset mended =
                DatasetMerge.into(temporary.resolve("mended"), List.of(Dataset.open(directory)), ProgressListener.NONE);
        assertThat(mended.subtasks()).containsExactly("", "reach", "saisir « à fond »");
    }

    /** The files are from {@code checks/interop/lerobot/foreign.py}, run with lerobot 0.6.1 and 0.3.3. */
    @ParameterizedTest
    @ValueSource(strings = {"v3.0", "v2.1"})
    void whatLerobotWroteIsReadCheckedAndCut(String version) throws IOException {
        Path directory = Recordings.copy(Path.of("src/test/datasets", version), temporary.resolve("set"));
        Map<Path, ByteBuffer> before = Datasets.contents(directory);
        Dataset dataset = Dataset.open(directory);
        assertThat(dataset.episodes()).extracting(Episode::length).containsExactly(9, 14, 11);
        assertThat(dataset.episode(2).tasks()).containsExactly("Öffne die Tür");
        assertThat(dataset.trajectory(2).actionNames()).containsExactly("shoulder.pos", "gripper.pos");
        assertThat(dataset.trajectory(2).actions().get(3)).containsExactly(103, 2);
        assertThat(DatasetCheck.of(dataset, true, ProgressListener.NONE)).noneMatch(Finding::isError);
        assertThatThrownBy(() -> Recordings.open(directory, Recordings.SCHEMA))
                .hasMessageMatching(".*(lacks .*capture_time|only v3.0).*");

        Dataset copy = DatasetMerge.into(temporary.resolve("copy"), List.of(dataset), ProgressListener.NONE);
        assertThat(DatasetCheck.of(copy, true, ProgressListener.NONE)).isEmpty();
        List<Integer> counters = new ArrayList<>();
        try (VideoFile video =
                new VideoFile(copy.file(copy.episode(1).clips().get("observation.images.front")), 30, 0, 99)) {
            video.thumbnails(cells -> counters.add(IntStream.range(0, 8)
                    .map(bit -> cells[2 * bit] > 128 ? 1 << bit : 0)
                    .sum()));
        }
        assertThat(counters).isEqualTo(IntStream.range(50, 64).boxed().toList());
        assertThat(Datasets.contents(directory)).isEqualTo(before);
    }

    @Test
    void whatLerobotWroteIsAppendedToInItsOwnFeaturesAndCodec() throws IOException {
        Path directory = Recordings.copy(Path.of("src/test/datasets/v3.0"), temporary.resolve("set"));
        DatasetInfo before = Dataset.open(directory).info();
        try (DatasetWriter writer = Recordings.open(directory, before.schema().orElseThrow())) {
            Recordings.save(writer, 0, 12);
        }
        Dataset dataset = Dataset.open(directory);
        assertThat(dataset.info().features()).isEqualTo(before.features());
        assertThat(dataset.episodes()).extracting(Episode::length).containsExactly(9, 14, 11, 12);
        assertThat(DatasetCheck.of(dataset, true, ProgressListener.NONE)).noneMatch(Finding::isError);
    }

    @Test
    void anEncodersLastStepIsNoMoveOfALeaderArm() {
        List<String> names = List.of("wrist_roll.pos", "gripper.pos");
        try (DatasetWriter writer = Recordings.open(temporary, new Schema("r", 30, names, names, List.of()))) {
            EpisodeWriter episode = writer.begin("wait");
            for (int frame = 0; frame < 60; frame++) {
                float[] action = {frame % 2 * 0.088f, frame < 45 ? 50 : 20};
                episode.add(new Row(action, action, new double[0], frame / 30.0, false), List.of());
            }
            episode.save(EpisodeMetadata.of("wait"));
        }
        assertThat(findings(temporary)).singleElement().asString().contains("idle for the first 1.5 s");
    }

    @Test
    void checkNamesEachFault() throws IOException {
        Path directory = Datasets.recorded(temporary.resolve("set"), 0, 1, 2, 3);
        assertThat(findings(directory)).isEmpty();
        ObjectNode stats = JsonFiles.read(directory.resolve(Dataset.STATS));
        stats.withArray("/action/mean").set(1, 7.0);
        JsonFiles.write(directory.resolve(Dataset.STATS), stats);
        assertThat(findings(directory))
                .singleElement()
                .asString()
                .contains("the mean of action left_tool.y is given as 7.0000");

        Path head = directory.resolve("videos/observation.images.head/chunk-000");
        Files.copy(head.resolve("file-000.mp4"), head.resolve("file-001.mp4"), StandardCopyOption.REPLACE_EXISTING);
        Files.delete(head.resolve("file-002.mp4"));
        Files.move(
                directory.resolve("data/chunk-000/file-003.parquet"), directory.resolve("data/chunk-000/copy.parquet"));
        JsonFiles.write(
                directory.resolve(DatasetInfo.FILE),
                JsonFiles.read(directory.resolve(DatasetInfo.FILE)).put("total_frames", 9));
        assertThat(String.join("\n", findings(directory)))
                .contains(
                        "counts 9 frames, but there are 54",
                        "copy.parquet belongs to no episode",
                        "has 12 of its 13 frames",
                        "file-002.mp4: No such file",
                        "file-003.parquet is missing");

        JsonFiles.write(
                directory.resolve(DatasetInfo.FILE),
                JsonFiles.read(directory.resolve(DatasetInfo.FILE)).put("fps", 25));
        assertThat(String.join("\n", findings(directory))).contains("frame 1 has the timestamp 0.033333335, not 0.04");
    }

    @Test
    void checkWarnsOfIdleStartsGapsAndFrozenCameras() {
        try (DatasetWriter writer = Recordings.open(temporary, SCHEMA)) {
            EpisodeWriter episode = writer.begin("");
            for (int frame = 0; frame < 90; frame++) {
                Row row = Recordings.row(SCHEMA, 0, Math.max(frame, 44));
                double[] times = {Math.min(frame, 60) / 30.0, frame / 30.0};
                episode.add(
                        new Row(row.state(), row.action(), times, frame / 30.0, false),
                        List.of(
                                Recordings.pictures(SCHEMA, frame).get(0),
                                Recordings.pictures(SCHEMA, Math.min(frame, 30)).get(1)));
            }
            episode.save(new EpisodeMetadata("t", List.of(), 29, 1));
        }
        assertThat(findings(temporary))
                .containsExactly(
                        "episode 0: idle for the first 1.5 s",
                        "episode 0: 1 gap in the recording",
                        "episode 0: 29 repeated frames in 90",
                        "episode 0: observation.images.head is frozen for 1.0 s from 2.0 s",
                        "episode 0: observation.images.wrist may be frozen: it shows one picture for 2.0 s from 1.0 s, while the robot moves");
    }

    @Test
    void aDatasetsOwnFilesCannotPointOutOfIt() throws IOException {
        Path directory = Datasets.recorded(temporary.resolve("set"), 0);
        Path outside = Files.writeString(temporary.resolve("outside"), "mine");
        JsonFiles.write(
                directory.resolve(DatasetInfo.FILE),
                JsonFiles.read(directory.resolve(DatasetInfo.FILE)).put("video_path", "../outside"));
        assertThatThrownBy(() -> DatasetMerge.into(
                        temporary.resolve("out"), List.of(Dataset.open(directory)), ProgressListener.NONE))
                .hasMessageContaining("leads out");

        Files.createSymbolicLink(directory.resolve("up"), temporary);
        Path journal = Files.createDirectories(directory.resolve(".teleopd/change/old"))
                .resolveSibling("journal.json");
        for (String name : List.of("../outside", "up/outside")) {
            Files.writeString(journal, "{\"version\":1,\"steps\":[{\"remove\":\"" + name + "\"}]}");
            assertThatThrownBy(() -> DatasetEditor.open(directory)).hasMessageContaining("leads out");
        }
        assertThat(outside).hasContent("mine");
    }

    private static List<String> findings(Path directory) {
        return DatasetCheck.of(Dataset.open(directory), true, ProgressListener.NONE).stream()
                .map(Finding::text)
                .toList();
    }
}

package dev.teleopd.learning.dataset.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.edit.AtomicFolder;
import dev.teleopd.learning.dataset.edit.DatasetRewrite;
import dev.teleopd.learning.dataset.edit.StagedDataset;
import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.DimensionGroup;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.EpisodeLines;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.FeatureStats;
import dev.teleopd.learning.dataset.format.Subtask;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.DatasetQuantiles;
import dev.teleopd.learning.dataset.read.FrameReader;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.read.SubtaskColumns;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.storage.JsonFiles;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a dataset in the v2.1 layout, with what GR00T needs besides. No video is encoded again. */
public final class Gr00tExport {
    public static final String CONFIG_FILE = "modality_config.py";

    private static final String TASK_ANNOTATION = "human.task_description";

    private static final String CONFIG = """
            \"""Registers this robot with GR00T. Train with --embodiment-tag NEW_EMBODIMENT --modality-config-path THIS_FILE.\"""

            from gr00t.configs.data.embodiment_configs import register_modality_config
            from gr00t.data.embodiment_tags import EmbodimentTag
            from gr00t.data.types import ActionConfig, ActionFormat, ActionRepresentation, ActionType, ModalityConfig

            HORIZON = 16

            # "sub_task" trains on the subtasks' texts instead.
            LANGUAGE = "annotation.%s"

            CAMERAS = %s
            STATE = %s
            # N1.6 has no relative statistics of poses: there, make the EEF groups ABSOLUTE.
            ACTIONS = {
            %s}

            config = {
                "video": ModalityConfig(delta_indices=[0], modality_keys=CAMERAS),
                "state": ModalityConfig(delta_indices=[0], modality_keys=STATE),
                "action": ModalityConfig(
                    delta_indices=list(range(HORIZON)), modality_keys=list(ACTIONS), action_configs=list(ACTIONS.values())
                ),
                "language": ModalityConfig(delta_indices=[0], modality_keys=[LANGUAGE]),
            }
            register_modality_config(config, embodiment_tag=EmbodimentTag.NEW_EMBODIMENT)
            """;

    private Gr00tExport() {}

    public static void write(Dataset dataset, Path output, ProgressListener progress) {
        // The language column is younger than v2.1; the subtasks go into episodes.jsonl.
        DatasetInfo info = dataset.info()
                .without(Feature.LANGUAGE)
                .without("language_events")
                .asV2();
        if (dataset.episodes().isEmpty()
                || info.feature(Feature.STATE).isEmpty()
                || info.feature(Feature.ACTION).isEmpty()) {
            throw new Failure("cannot export " + dataset.root() + ": GR00T needs episodes with a state and an action");
        }
        try {
            AtomicFolder.build(output, List.of(dataset), folder -> {
                writeEpisodes(dataset, info, folder, progress);
                JsonFiles.write(folder.resolve("meta/modality.json"), modality(info));
                Files.writeString(folder.resolve(CONFIG_FILE), config(info));
            });
        } catch (IOException e) {
            throw DurableFiles.failure("export to " + output, e);
        }
    }

    private static void writeEpisodes(Dataset dataset, DatasetInfo info, Path folder, ProgressListener progress)
            throws IOException {
        StagedDataset staged = new StagedDataset(folder, info);
        DatasetQuantiles quantiles = new DatasetQuantiles(info);
        DatasetRewrite.copy(DatasetRewrite.items(dataset, dataset.episodes()), staged, false, quantiles::add, progress);
        List<List<Subtask>> subtasks = new ArrayList<>();
        try (FrameReader frames = new FrameReader(dataset, Set.of(Feature.SUBTASK_INDEX, Feature.LANGUAGE)::contains)) {
            for (Episode episode : dataset.episodes()) {
                SubtaskColumns.Reader steps = new SubtaskColumns.Reader(dataset);
                frames.read(episode, steps::add);
                subtasks.add(steps.steps());
            }
        }
        EpisodeLines.write(folder, info, staged.episodes(), subtasks);
        staged.writeInfoAndLabels();
        ObjectNode stats = FeatureStats.toJson(quantiles.statsOf(staged.episodes()), info);
        // GR00T slices every statistic by group, which a count does not survive.
        stats.forEach(feature -> ((ObjectNode) feature).remove("count"));
        JsonFiles.write(folder.resolve(Dataset.STATS), stats);
    }

    private static ObjectNode modality(DatasetInfo info) {
        ObjectNode json = Json.object();
        for (String key : List.of(Feature.STATE, Feature.ACTION)) {
            ObjectNode groups = json.putObject(key.equals(Feature.STATE) ? "state" : "action");
            groups(info, key)
                    .forEach(group -> groups.putObject(group.name())
                            .put("start", group.start())
                            .put("end", group.end()));
        }
        ObjectNode videos = json.putObject("video");
        info.videos().forEach(video -> videos.putObject(video.cameraName()).put("original_key", video.key()));
        json.putObject("annotation").putObject(TASK_ANNOTATION).put("original_key", Feature.TASK_INDEX);
        return json;
    }

    private static String config(DatasetInfo info) {
        List<DimensionGroup> state = groups(info, Feature.STATE);
        StringBuilder actions = new StringBuilder();
        for (DimensionGroup group : groups(info, Feature.ACTION)) {
            // Where a tool or the base goes next matters, not where in the room that is.
            boolean relative = (group.isPose() || group.name().equals("base_position"))
                    && state.stream()
                            .anyMatch(measured -> measured.name().equals(group.name())
                                    && measured.parts().equals(group.parts()));
            String kind = group.isPose() ? "EEF, ActionFormat.XYZ_ROT6D" : "NON_EEF, ActionFormat.DEFAULT";
            actions.append("    %s: ActionConfig(ActionRepresentation.%s, ActionType.%s),\n"
                    .formatted(Json.string(group.name()), relative ? "RELATIVE" : "ABSOLUTE", kind));
        }
        return CONFIG.formatted(
                TASK_ANNOTATION,
                list(info.videos().stream().map(Feature::cameraName)),
                list(state.stream().map(DimensionGroup::name)),
                actions);
    }

    private static String list(Stream<String> names) {
        return names.map(Json::string).collect(Collectors.joining(", ", "[", "]"));
    }

    private static List<DimensionGroup> groups(DatasetInfo info, String key) {
        return DimensionGroup.of(info.feature(key).orElseThrow().dimensionNames());
    }
}

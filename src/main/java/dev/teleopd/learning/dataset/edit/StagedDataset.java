package dev.teleopd.learning.dataset.edit;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.EpisodeTable;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.FeatureStats;
import dev.teleopd.learning.dataset.format.LabelTable;
import dev.teleopd.learning.dataset.format.RunningStats;
import dev.teleopd.learning.dataset.parquet.TableWriter;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.DatasetQuantiles;
import dev.teleopd.learning.dataset.read.EpisodeSource;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.storage.JsonFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.apache.parquet.schema.Type;

/** A dataset's next state. It writes the files that are new into a folder, with files of its own for each episode. */
public final class StagedDataset {
    private final Path folder;
    private final DatasetInfo info;
    private final LabelTable tasks;
    private final LabelTable subtasks;
    private final List<Episode> episodes = new ArrayList<>();

    /** Of a new dataset. */
    public StagedDataset(Path folder, DatasetInfo info) {
        this(folder, info, List.of(), List.of());
    }

    /** Numbers tasks and subtasks as {@code base} does, so that its files stay valid. */
    StagedDataset(Path folder, Dataset base) {
        this(folder, base.info().asV3(), base.tasks(), base.subtasks());
    }

    private StagedDataset(Path folder, DatasetInfo info, List<String> tasks, List<String> subtasks) {
        this.folder = folder;
        this.info = info;
        this.tasks = new LabelTable(LabelTable.TASK, tasks);
        this.subtasks = new LabelTable(LabelTable.SUBTASK, subtasks);
    }

    public List<Episode> episodes() {
        return Collections.unmodifiableList(episodes);
    }

    /** Lists episodes whose files need no change. */
    void keep(List<Episode> unchanged) {
        episodes.addAll(unchanged);
    }

    /** Writes an episode's files, numbered as the next one, and shows each finished row to {@code observer}. */
    Episode add(EpisodeSource source, Consumer<JsonNode> observer) throws IOException {
        Episode last = episodes.isEmpty() ? null : episodes.get(episodes.size() - 1);
        Episode.Location location = Episode.Location.inOwnFiles(
                info, episodes.size(), last == null ? 0 : last.location().firstFrame() + last.length());
        Map<Feature, RunningStats> runningStats = new LinkedHashMap<>();
        info.features().stream()
                .filter(Feature::isNumeric)
                .forEach(feature -> runningStats.put(feature, new RunningStats(feature.size())));
        Set<String> ownTasks = new LinkedHashSet<>();
        AtomicInteger length = new AtomicInteger();
        List<String> sourceTasks = source.tasks();

        List<Type> columns = source.columns().stream()
                .filter(column -> info.feature(column.getName()).isPresent())
                .toList();
        try (TableWriter table = new TableWriter(folder.resolve(location.dataFile()), columns, Map.of())) {
            source.rows(row -> {
                int task = row.path(Feature.TASK_INDEX).asInt(-1);
                if (task < 0 || task >= sourceTasks.size()) {
                    throw new IOException("a frame has the task " + task + ", which the table of tasks lacks");
                }
                ownTasks.add(sourceTasks.get(task));
                row.put(Feature.TASK_INDEX, tasks.indexOf(sourceTasks.get(task)));
                if (row.has(Feature.SUBTASK_INDEX)) {
                    source.subtaskOf(row).ifPresent(text -> row.put(Feature.SUBTASK_INDEX, subtasks.indexOf(text)));
                }
                row.put(Feature.EPISODE_INDEX, location.index())
                        .put(Feature.INDEX, location.firstFrame() + length.getAndIncrement());
                runningStats.forEach((feature, running) -> running.add(Feature.numbers(row.path(feature.key()))));
                observer.accept(row);
                table.add(row);
            });
        }
        Map<String, FeatureStats> stats = new LinkedHashMap<>();
        for (Feature feature : info.features()) {
            RunningStats running = runningStats.get(feature);
            if (running != null) {
                stats.put(feature.key(), running.stats(length.get()));
            } else if (feature.isPicture()) {
                source.pictureStats(feature.key()).ifPresent(found -> stats.put(feature.key(), found));
            }
        }
        for (Map.Entry<String, Episode.Clip> clip : location.clips().entrySet()) {
            Path target = DurableFiles.inside(folder, clip.getValue().file());
            source.video(clip.getKey(), DurableFiles.withParent(target));
        }
        Episode episode = new Episode(location, length.get(), List.copyOf(ownTasks), stats, source.extras());
        episodes.add(episode);
        return episode;
    }

    /**
     * Writes the tables of v3.0.
     *
     * @param changed the episodes whose rows have to be written
     * @param home where the dataset will be
     */
    Dataset finish(DatasetQuantiles quantiles, IntPredicate changed, Path home) throws IOException {
        Map<String, FeatureStats> pooled = quantiles.statsOf(episodes);
        Set<String> written = new HashSet<>();
        for (int episode = 0; episode < episodes.size(); episode++) {
            if (changed.test(episode) && written.add(EpisodeTable.fileOf(info, episode))) {
                EpisodeTable.write(folder, info, episodes, pooled, episode);
            }
        }
        JsonFiles.write(folder.resolve(Dataset.STATS), FeatureStats.toJson(pooled, info));
        return new Dataset(home, writeInfoAndLabels(), tasks.texts(), subtasks.texts(), episodes, true);
    }

    public DatasetInfo writeInfoAndLabels() throws IOException {
        tasks.write(folder, info);
        subtasks.write(folder, info);
        DatasetInfo counted = info.withTotals(
                episodes.size(),
                episodes.stream().mapToLong(Episode::length).sum(),
                tasks.texts().size());
        counted.write(folder);
        return counted;
    }
}

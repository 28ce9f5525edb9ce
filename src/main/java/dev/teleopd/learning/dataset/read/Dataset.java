package dev.teleopd.learning.dataset.read;

import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.EpisodeLines;
import dev.teleopd.learning.dataset.format.EpisodeTable;
import dev.teleopd.learning.dataset.format.FeatureStats;
import dev.teleopd.learning.dataset.format.LabelTable;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.storage.JsonFiles;
import dev.teleopd.learning.dataset.storage.Transaction;
import dev.teleopd.learning.dataset.storage.WriterLock;
import dev.teleopd.support.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A LeRobot dataset, v3.0 or v2.1, as it was when it was opened. Immutable; it holds no file open and no lock.
 *
 * @param subtasks every text that a subtask has or had
 */
public record Dataset(
        Path root,
        DatasetInfo info,
        List<String> tasks,
        List<String> subtasks,
        List<Episode> episodes,
        boolean isLaidOutByUs) {
    public static final String STATS = "meta/stats.json";

    public Dataset {
        episodes = List.copyOf(episodes);
    }

    public static Dataset open(Path directory) {
        Path root = directory.toAbsolutePath().normalize();
        return DurableFiles.attempt("read " + root, () -> {
            if (!Files.exists(root.resolve(DatasetInfo.FILE)) && Transaction.isUnfinished(root)) {
                WriterLock lock = WriterLock.acquire(root);
                try (lock) {
                    Transaction.finish(root, () -> {});
                }
            }
            requireAt(root);
            return read(root);
        });
    }

    public static void requireAt(Path root) {
        if (!Files.exists(root.resolve(DatasetInfo.FILE)) && !Transaction.isUnfinished(root)) {
            throw new Failure("there is no dataset at " + root + "; name the directory that holds " + DatasetInfo.FILE);
        }
    }

    public static Dataset read(Path root) throws IOException {
        // First, since a save writes it last.
        DatasetInfo info = DatasetInfo.read(root);
        EpisodeTable.Contents table = info.isV3()
                ? EpisodeTable.read(root, info)
                : new EpisodeTable.Contents(EpisodeLines.read(root, info), false);
        List<String> tasks = LabelTable.read(LabelTable.TASK, root, info);
        List<String> subtasks = LabelTable.read(LabelTable.SUBTASK, root, info);
        return new Dataset(root, info, tasks, subtasks, table.episodes(), table.laidOutByUs());
    }

    public long frames() {
        return episodes.stream().mapToLong(Episode::length).sum();
    }

    public Episode episode(int index) {
        if (index >= 0 && index < episodes.size() && episodes.get(index).index() == index) {
            return episodes.get(index);
        }
        return episodes.stream()
                .filter(episode -> episode.index() == index)
                .findFirst()
                .orElseThrow(() -> new Failure(root + " has no episode " + index + "; "
                        + (episodes.isEmpty()
                                ? "it is empty"
                                : "its last is "
                                        + episodes.get(episodes.size() - 1).index())));
    }

    /** Reads an episode's numbers into memory. It loads no FFmpeg. */
    public EpisodeData trajectory(int index) {
        return DurableFiles.attempt("read episode " + index, () -> EpisodeData.read(this, episode(index)));
    }

    public Path file(Episode.Clip clip) throws IOException {
        return DurableFiles.inside(root, clip.file());
    }

    /** Of the episodes' files and the tables, without what was deleted or set aside. */
    public long bytes() {
        return DurableFiles.attempt("read " + root, () -> {
            long bytes = 0;
            for (String folder : List.of("data", "videos", "meta")) {
                for (Path path : DurableFiles.tree(root.resolve(folder))) {
                    bytes += Files.isRegularFile(path) ? Files.size(path) : 0;
                }
            }
            return bytes;
        });
    }

    boolean isWholeFile(Episode.Clip clip) {
        Stream<Episode.Clip> all = episodes.stream().flatMap(episode -> episode.clips().values().stream());
        return clip.fromSeconds() == 0
                && (isLaidOutByUs
                        || all.filter(other -> other.file().equals(clip.file())).count() <= 1);
    }

    /** Those of {@code stats.json}, if there is one. */
    public Map<String, FeatureStats> storedStats() throws IOException {
        Path file = root.resolve(STATS);
        return Files.exists(file) ? FeatureStats.parseAll(JsonFiles.read(file)) : Map.of();
    }
}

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
import java.util.stream.Collectors;

/** A LeRobot dataset, v3.0 or v2.1, as it was when it was opened. Immutable; it holds no file open and no lock. */
public final class Dataset {
    public static final String STATS = "meta/stats.json";

    private final Path root;
    private final DatasetInfo info;
    private final List<String> tasks;
    private final List<String> subtasks;
    private final List<Episode> episodes;
    private final boolean laidOutByUs;
    private final Map<String, Long> episodesInFile;

    public Dataset(
            Path root, DatasetInfo info, List<String> tasks, List<String> subtasks, EpisodeTable.Contents table) {
        this.root = root;
        this.info = info;
        this.tasks = tasks;
        this.subtasks = subtasks;
        this.episodes = List.copyOf(table.episodes());
        this.laidOutByUs = table.laidOutByUs();
        this.episodesInFile = laidOutByUs
                ? Map.of()
                : episodes.stream()
                        .flatMap(episode -> episode.clips().values().stream())
                        .collect(Collectors.groupingBy(Episode.Clip::file, Collectors.counting()));
    }

    public static Dataset open(Path directory) {
        Path root = directory.toAbsolutePath().normalize();
        try {
            if (!Files.exists(root.resolve(DatasetInfo.FILE)) && Transaction.isUnfinished(root)) {
                WriterLock lock = WriterLock.acquire(root);
                try (lock) {
                    Transaction.finish(root, () -> {});
                }
            }
            requireAt(root);
            return read(root);
        } catch (IOException e) {
            throw DurableFiles.failure("read " + root, e);
        }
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
        return new Dataset(
                root,
                info,
                LabelTable.read(LabelTable.TASK, root, info),
                LabelTable.read(LabelTable.SUBTASK, root, info),
                table);
    }

    public Path root() {
        return root;
    }

    public DatasetInfo info() {
        return info;
    }

    public List<Episode> episodes() {
        return episodes;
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

    /** Every text that a subtask has or had. */
    public List<String> subtasks() {
        return subtasks;
    }

    /** Reads an episode's numbers into memory. It loads no FFmpeg. */
    public EpisodeData trajectory(int index) {
        try {
            return EpisodeData.read(this, episode(index));
        } catch (IOException e) {
            throw DurableFiles.failure("read episode " + index, e);
        }
    }

    public Path file(Episode.Clip clip) throws IOException {
        return DurableFiles.inside(root, clip.file());
    }

    /** Of the episodes' files and the tables, without what was deleted or set aside. */
    public long bytes() {
        try {
            long bytes = 0;
            for (String folder : List.of("data", "videos", "meta")) {
                for (Path path : DurableFiles.tree(root.resolve(folder))) {
                    bytes += Files.isRegularFile(path) ? Files.size(path) : 0;
                }
            }
            return bytes;
        } catch (IOException e) {
            throw DurableFiles.failure("read " + root, e);
        }
    }

    public List<String> tasks() {
        return tasks;
    }

    public boolean isLaidOutByUs() {
        return laidOutByUs;
    }

    boolean isWholeFile(Episode.Clip clip) {
        return clip.fromSeconds() == 0 && episodesInFile.getOrDefault(clip.file(), 1L) == 1;
    }

    /** Those of {@code stats.json}, if there is one. */
    public Map<String, FeatureStats> storedStats() throws IOException {
        Path file = root.resolve(STATS);
        return Files.exists(file) ? FeatureStats.parseAll(JsonFiles.read(file)) : Map.of();
    }
}

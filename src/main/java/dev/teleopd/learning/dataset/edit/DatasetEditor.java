package dev.teleopd.learning.dataset.edit;

import static java.util.Objects.requireNonNull;

import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.EpisodeTable;
import dev.teleopd.learning.dataset.format.LabelTable;
import dev.teleopd.learning.dataset.format.Subtask;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.DatasetQuantiles;
import dev.teleopd.learning.dataset.read.EpisodeSource;
import dev.teleopd.learning.dataset.read.FrameReader;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.read.StoredEpisode;
import dev.teleopd.learning.dataset.read.SubtaskColumns;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.storage.Transaction;
import dev.teleopd.learning.dataset.storage.WriterLock;
import dev.teleopd.support.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds a v3.0 dataset's lock, and changes it one {@link Transaction} at a time. Thread-safe. */
public final class DatasetEditor implements AutoCloseable {
    @FunctionalInterface
    private interface Change {
        /** Stages files, lists the steps, and returns the dataset as it will be. */
        Dataset stage(Transaction change) throws IOException;
    }

    private static final List<String> TOTALS = List.of(Dataset.STATS, DatasetInfo.FILE);

    private final Path root;
    private final WriterLock lock;
    private final Runnable afterStep;
    private volatile Dataset dataset;

    /** Null until they are needed, and after a change that failed has left them half counted. */
    private @Nullable DatasetQuantiles counted;

    private boolean closed;

    private DatasetEditor(Path root, WriterLock lock, Runnable afterStep) throws IOException {
        this.root = root;
        this.lock = lock;
        this.afterStep = afterStep;
        Transaction.finish(root, afterStep);
        dataset = read(root);
        if (!dataset.info().isV3()) {
            throw new Failure(root + " is a " + dataset.info().version()
                    + " dataset, and only v3.0 is changed; make a v3.0 copy with: teleopd dataset merge " + root
                    + " --output NEW");
        }
        if (dataset.episodes().size() != dataset.info().total("episodes")) {
            throw new IOException("its table lists " + dataset.episodes().size() + " of "
                    + dataset.info().total("episodes") + " episodes; see teleopd dataset check");
        }
    }

    public static DatasetEditor open(Path directory) {
        Path root = directory.toAbsolutePath().normalize();
        Dataset.requireAt(root);
        return DurableFiles.attempt("change " + root, () -> open(root, () -> {}));
    }

    /** Where there is no dataset yet, it has no features until {@link #define}. */
    public static DatasetEditor open(Path root, Runnable afterStep) throws IOException {
        WriterLock lock = WriterLock.acquire(root);
        try {
            return new DatasetEditor(root, lock, afterStep);
        } catch (IOException | RuntimeException | Error e) {
            lock.close();
            throw e;
        }
    }

    /** As of the last change. Never waits. */
    public Dataset dataset() {
        return dataset;
    }

    /** Later episodes move up. With {@code undoable}, copies are kept until {@link #purge}. */
    public synchronized void delete(List<Episode> episodes, boolean undoable, ProgressListener progress) {
        apply("delete from " + root, change -> {
            List<Episode> removed = episodes.stream()
                    .map(this::current)
                    .distinct()
                    .sorted(Comparator.comparingInt(Episode::index))
                    .toList();
            List<Episode> kept = dataset.episodes().stream()
                    .filter(episode -> !removed.contains(episode))
                    .toList();
            if (undoable) {
                change.put(DeletedEpisodes.stage(change, dataset, removed));
            }
            DatasetQuantiles left = quantilesWithout(removed, kept);
            return dataset.isLaidOutByUs()
                            && removed.size() == 1
                            && removed.get(0).index() == kept.size()
                    ? stageWithoutLast(change, left)
                    : DatasetRewrite.stage(change, dataset, DatasetRewrite.items(dataset, kept), left, progress);
        });
    }

    /** Puts the episodes of the newest deletion back where they were, and returns their indices. */
    public synchronized List<Integer> undoDelete(ProgressListener progress) {
        List<Integer> restored = new ArrayList<>();
        apply("undo the deletion in " + root, change -> {
            String name = DeletedEpisodes.newestName(root)
                    .orElseThrow(() -> new Failure("no deletion from " + root + " is left to undo"));
            Dataset deleted = Dataset.read(root.resolve(name));
            List<Integer> oldIndices = DeletedEpisodes.newest(root);
            List<DatasetRewrite.Item> items = new ArrayList<>(DatasetRewrite.items(dataset, dataset.episodes()));
            for (int i = 0; i < deleted.episodes().size(); i++) {
                int index =
                        i < oldIndices.size() ? Math.max(0, Math.min(oldIndices.get(i), items.size())) : items.size();
                restored.add(index);
                items.add(
                        index,
                        new DatasetRewrite.Item(deleted, deleted.episodes().get(i)));
            }
            quantiles().add(deleted, deleted.episodes());
            Dataset next = DatasetRewrite.stage(change, dataset, items, quantiles(), progress);
            change.remove(name);
            return next;
        });
        return restored;
    }

    /** Lets go of all that was deleted. */
    public synchronized void purge() {
        apply("purge " + root, change -> {
            change.remove(DeletedEpisodes.FOLDER);
            return dataset;
        });
    }

    /** Steps outside the episode and steps without text are dropped. */
    public synchronized void setSubtasks(Episode episode, List<Subtask> subtasks) {
        if (!dataset.info().holdsSubtasks()) {
            throw new Failure("this dataset has no column for subtasks; add one with lerobot's tools");
        }
        int index = current(episode).index();
        convertLayout();
        apply("change the subtasks of episode " + index, change -> {
            List<Episode> all = dataset.episodes();
            Episode old = all.get(index);
            StagedDataset staged = new StagedDataset(change.stage(), dataset);
            staged.keep(all.subList(0, index));
            try (FrameReader frames = new FrameReader(dataset, column -> true)) {
                SubtaskColumns steps = new SubtaskColumns(
                        subtasks, old.length(), dataset.info().fps());
                staged.add(new StoredEpisode(frames, old, Optional.of(steps), true), row -> {});
            }
            staged.keep(all.subList(index + 1, all.size()));
            return finishWith(change, staged, index, List.of(old.location().dataFile()));
        });
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            lock.close();
        } catch (IOException e) {
            throw DurableFiles.failure("unlock " + root, e);
        }
    }

    /** Creates the dataset, unless it exists. */
    public synchronized void define(DatasetInfo info) {
        if (dataset.info().features().isEmpty()) {
            apply("create " + root, change -> {
                DurableFiles.sync(requireNonNull(root.getParent()));
                counted = new DatasetQuantiles(info);
                info.write(change.stage());
                change.put(DatasetInfo.FILE);
                return empty(root, info);
            });
        }
    }

    /** {@code leftovers} names what is removed in the same change. */
    public synchronized Episode append(EpisodeSource source, List<String> leftovers) {
        convertLayout();
        apply("save the episode in " + root, change -> {
            StagedDataset staged = new StagedDataset(change.stage(), dataset);
            staged.keep(dataset.episodes());
            Episode added = staged.add(source, quantiles()::add);
            Dataset next =
                    finishWith(change, staged, added.index(), added.location().files());
            leftovers.forEach(change::remove);
            return next;
        });
        return dataset.episodes().get(dataset.episodes().size() - 1);
    }

    /** Does the slow part of a first save now. */
    public synchronized void prepare() throws IOException {
        convertLayout();
        quantiles();
        try (Transaction warmUp = new Transaction(root, afterStep)) {
            new LabelTable(LabelTable.TASK, List.of("")).write(warmUp.stage(), dataset.info());
            dataset.info().write(warmUp.stage());
        } catch (IOException e) {
            // It only loads Parquet's classes. A full disk is reported when an episode begins.
        }
    }

    /** The same episode, under the index that it has now. */
    public Episode current(Episode episode) {
        return dataset.episodes().stream()
                .filter(candidate -> candidate.fingerprint() == episode.fingerprint())
                .min(Comparator.comparingInt(candidate -> Math.abs(candidate.index() - episode.index())))
                .orElseThrow(() -> new Failure("episode " + episode.index() + " is no longer in the dataset"));
    }

    private static Dataset read(Path root) throws IOException {
        return Files.exists(root.resolve(DatasetInfo.FILE)) ? Dataset.read(root) : empty(root, DatasetInfo.undefined());
    }

    private static Dataset empty(Path root, DatasetInfo info) {
        return new Dataset(root, info, List.of(), List.of(), List.of(), true);
    }

    /** Where lerobot has put many episodes into a file, each gets its own before one of them is changed. */
    private void convertLayout() {
        if (!dataset.isLaidOutByUs()) {
            apply("rearrange " + root, change -> {
                List<DatasetRewrite.Item> all = DatasetRewrite.items(dataset, dataset.episodes());
                return DatasetRewrite.stage(change, dataset, all, quantiles(), ProgressListener.NONE);
            });
        }
    }

    /** Each file lands after all that it refers to, so the dataset loads between any two steps. */
    private Dataset finishWith(Transaction change, StagedDataset staged, int index, List<String> files)
            throws IOException {
        Dataset next = staged.finish(quantiles(), episode -> episode == index, root);
        change.put(LabelTable.file(LabelTable.TASK, next.info()));
        change.put(LabelTable.file(LabelTable.SUBTASK, next.info()));
        files.forEach(change::put);
        change.put(EpisodeTable.fileOf(next.info(), index));
        TOTALS.forEach(change::put);
        return next;
    }

    /** The steps of a save, backwards. */
    private Dataset stageWithoutLast(Transaction change, DatasetQuantiles left) throws IOException {
        int last = dataset.episodes().size() - 1;
        StagedDataset staged = new StagedDataset(change.stage(), dataset);
        staged.keep(dataset.episodes().subList(0, last));
        boolean aloneInFile = last % EpisodeTable.episodesPerFile(dataset.info()) == 0;
        Dataset next = staged.finish(left, episode -> !aloneInFile && episode == last - 1, root);
        change.put(DatasetInfo.FILE);
        change.put(Dataset.STATS);
        if (aloneInFile) {
            change.remove(EpisodeTable.fileOf(next.info(), last));
        } else {
            change.put(EpisodeTable.fileOf(next.info(), last));
        }
        List<String> files =
                new ArrayList<>(dataset.episodes().get(last).location().files());
        Collections.reverse(files);
        files.forEach(change::remove);
        return next;
    }

    private DatasetQuantiles quantiles() throws IOException {
        if (counted == null) {
            counted = DatasetQuantiles.of(dataset);
        }
        return counted;
    }

    private DatasetQuantiles quantilesWithout(List<Episode> removed, List<Episode> kept) throws IOException {
        try {
            counted = quantiles().without(dataset, removed, kept);
        } catch (IOException perhapsInWhatGoes) {
            counted = DatasetQuantiles.count(dataset, kept);
        }
        return counted;
    }

    private void apply(String doing, Change staging) {
        if (closed) {
            throw new Failure("cannot " + doing + ": teleopd is stopping");
        }
        DatasetQuantiles valid = null;
        try {
            if (Transaction.isUnfinished(root)) {
                Transaction.finish(root, afterStep);
                dataset = read(root);
            }
            try (Transaction change = new Transaction(root, afterStep)) {
                Dataset next = staging.stage(change);
                try {
                    change.commit();
                } catch (IOException e) {
                    // It may have failed after it began to count.
                    dataset = read(root);
                    throw e;
                }
                dataset = next;
            }
            valid = counted;
            if (valid != null && !dataset.episodes().isEmpty()) {
                valid.cache(dataset);
            }
        } catch (IOException e) {
            throw DurableFiles.failure(doing, e);
        } finally {
            counted = valid;
        }
    }
}

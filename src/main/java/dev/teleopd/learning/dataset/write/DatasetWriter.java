package dev.teleopd.learning.dataset.write;

import static java.util.Objects.requireNonNull;

import dev.teleopd.learning.dataset.edit.DatasetAccess;
import dev.teleopd.learning.dataset.edit.DatasetEditor;
import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.format.SchemaDifferences;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.EpisodeSource;
import dev.teleopd.learning.dataset.read.FrameReader;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.read.StoredEpisode;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.storage.Transaction;
import dev.teleopd.learning.dataset.video.Ffmpeg;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Records into a LeRobot v3.0 dataset. Thread-safe. What the user can mend is thrown as a {@link Failure}. */
public final class DatasetWriter implements DatasetAccess, AutoCloseable {
    /** Recording stops with this much left, so that the episode can still be saved and the system keeps running. */
    private static final long RESERVE_BYTES = 64 << 20;

    private static final String SET_ASIDE = DurableFiles.TELEOPD_FOLDER + "/set-aside";
    private static final double FLUSH_SECONDS = 2;

    private final Path root;

    private final DatasetEditor editor;
    private final Runnable afterStep;
    private final List<String> messages = new ArrayList<>();
    private final Set<EpisodeWriter> unfinished = ConcurrentHashMap.newKeySet();
    private final Thread flusher =
            Threads.periodic("dataset-flush", FLUSH_SECONDS, () -> unfinished.forEach(EpisodeWriter::flush));
    private final AtomicLong lastPendingId = new AtomicLong(System.currentTimeMillis());

    private volatile @Nullable Schema inUse;

    private DatasetWriter(Path root, DatasetEditor editor, Runnable afterStep) {
        this.root = root;
        this.editor = editor;
        this.afterStep = afterStep;
    }

    /** Locks the directory, and deals with what an earlier run left: see {@link #messages}. {@link #use} comes next. */
    public static DatasetWriter open(Path directory) {
        return open(directory, () -> {});
    }

    public static DatasetWriter open(Path directory, Runnable afterStep) {
        Path root = directory.toAbsolutePath().normalize();
        return DurableFiles.attempt("record into " + root, () -> {
            requireEmptyOrDataset(root);
            Ffmpeg.load();
            boolean interrupted = Transaction.isUnfinished(root);
            DatasetEditor editor = DatasetEditor.open(root, afterStep);
            try {
                DatasetWriter writer = new DatasetWriter(root, editor, afterStep);
                writer.start(interrupted);
                return writer;
            } catch (IOException | RuntimeException | Error e) {
                editor.close();
                throw e;
            }
        });
    }

    /** Where the episodes go that were not finished, or were taken back. It is a dataset itself. */
    public static Path setAsideDirectory(Path dataset) {
        return dataset.resolve(SET_ASIDE);
    }

    /** That of the dataset; empty until there is one. */
    public Optional<Schema> schema() {
        return dataset().info().schema();
    }

    /** Fails, with the difference, if the dataset has other features. */
    private void check(Schema wanted) {
        DatasetInfo found = dataset().info();
        DatasetInfo asked =
                DatasetInfo.of(schema().map(wanted::withCamerasOrderedAs).orElse(wanted));
        List<String> differences = found.features().isEmpty() ? List.of() : SchemaDifferences.between(found, asked);
        if (!differences.isEmpty()) {
            throw new Failure("cannot record into " + root + ", which has other features: "
                    + String.join("; ", differences) + "; record into another directory");
        }
    }

    /** Says what the coming episodes hold. It creates the dataset, or checks the one that there is. */
    public void use(Schema wanted) {
        if (!wanted.equals(inUse)) {
            check(wanted);
            editor.define(DatasetInfo.of(wanted));
            if (!dataset().isLaidOutByUs()) {
                try {
                    editor.prepare();
                } catch (IOException e) {
                    throw DurableFiles.failure("record into " + root, e);
                }
            }
            inUse = wanted;
        }
    }

    /** What was recovered or set aside at the start, in one line each, for the operator. */
    public List<String> messages() {
        return List.copyOf(messages);
    }

    /** Never waits. */
    public int episodes() {
        return editor.dataset().episodes().size();
    }

    /** Never waits. */
    public long frames() {
        return editor.dataset().info().total("frames");
    }

    /** What recording may still use. */
    public long freeBytes() {
        return Math.max(0, root.toFile().getUsableSpace() - RESERVE_BYTES);
    }

    /** Does not wait for a save. The task is what the episode is called if it is interrupted. */
    public EpisodeWriter begin(String task) {
        requireSpace();
        Schema schema = requireNonNull(inUse, "use comes before begin");
        PendingEpisode pending = new PendingEpisode(
                root.resolve(PendingEpisode.FOLDER).resolve(Long.toString(lastPendingId.incrementAndGet())),
                schema().orElseThrow());
        EpisodeWriter episode = DurableFiles.attempt(
                "begin an episode in " + root, () -> new EpisodeWriter(this, pending, schema, task));
        unfinished.add(episode);
        return episode;
    }

    /** Moves an episode that was saved to those set aside. */
    public void takeBack(Episode saved) {
        synchronized (editor) {
            Episode episode = editor.current(saved);
            try (FrameReader frames = new FrameReader(editor.dataset(), column -> true)) {
                setAside(new StoredEpisode(frames, episode));
            } catch (IOException e) {
                throw DurableFiles.failure("take back episode " + episode.index(), e);
            }
            editor.delete(List.of(episode), false, ProgressListener.NONE);
        }
    }

    @Override
    public Dataset dataset() {
        return editor.dataset();
    }

    @Override
    public void edit(Consumer<DatasetEditor> change) {
        change.accept(editor);
    }

    /** Waits for a save that is under way. An episode that is still open is set aside at the next start. */
    @Override
    public void close() {
        flusher.interrupt();
        unfinished.forEach(EpisodeWriter::abandon);
        editor.close();
    }

    void requireSpace() {
        if (freeBytes() == 0) {
            throw new Failure(
                    Files.isDirectory(root)
                            ? "cannot record into " + root + ": the disk is full; free some space"
                            : "cannot record into " + root + ": it is gone; put it back and restart teleopd");
        }
    }

    void ended(EpisodeWriter episode) {
        unfinished.remove(episode);
    }

    Episode save(PendingEpisode pending, EpisodeMetadata metadata, int frames) {
        afterStep.run();
        return editor.append(
                pending.asSource(metadata, frames),
                List.of(root.relativize(pending.folder()).toString()));
    }

    String setAside(PendingEpisode pending, EpisodeMetadata metadata, int frames) throws IOException {
        Episode episode = setAside(pending.asSource(metadata, frames));
        pending.delete();
        return "episode " + episode.index() + " of " + setAsideDirectory(root);
    }

    private Episode setAside(EpisodeSource source) throws IOException {
        synchronized (editor) {
            try (DatasetEditor aside = DatasetEditor.open(setAsideDirectory(root), afterStep)) {
                aside.define(dataset().info().withTotals(0, 0, 0));
                return aside.append(source, List.of());
            }
        }
    }

    private static void requireEmptyOrDataset(Path root) throws IOException {
        if (Files.exists(root) && !Files.isDirectory(root)) {
            throw new Failure("cannot record into " + root + ": it is a file; name a directory");
        }
        boolean occupied = DurableFiles.list(root).stream()
                .anyMatch(entry -> !String.valueOf(entry.getFileName()).matches("\\..*|lost\\+found|meta"));
        if ((occupied || !DurableFiles.list(root.resolve("meta")).isEmpty())
                && !Files.exists(root.resolve(DatasetInfo.FILE))
                && !Transaction.isUnfinished(root)) {
            throw new Failure("cannot record into " + root
                    + ": it holds other files and no dataset; name a new or an empty directory");
        }
    }

    private void start(boolean interrupted) throws IOException {
        Optional<Schema> schema = schema();
        if (schema.isEmpty() && !dataset().info().features().isEmpty()) {
            throw new Failure(
                    "cannot record into " + root + ", which lacks a state or an action; record into another directory");
        }
        // Another program's dataset is refused before anything in it is touched.
        schema.ifPresent(this::check);
        if (interrupted) {
            messages.add("Finished an interrupted save or change; the dataset has " + episodes()
                    + (episodes() == 1 ? " episode" : " episodes"));
        }
        // That rearranges lerobot's files, which waits until the dataset is known to be of this robot.
        if (dataset().isLaidOutByUs()) {
            editor.prepare();
        }
        for (Path folder : DurableFiles.list(root.resolve(PendingEpisode.FOLDER))) {
            try {
                recover(new PendingEpisode(
                        folder, schema.orElseThrow(() -> new IOException(DatasetInfo.FILE + " is missing"))));
            } catch (IOException | Failure e) {
                messages.add("An interrupted episode stays in " + folder + " until the next start: " + Text.reason(e));
            }
        }
        flusher.start();
    }

    private void recover(PendingEpisode pending) throws IOException {
        EpisodeMetadata metadata = pending.metadata();
        int frames = pending.repair();
        if (frames == 0) {
            if (Files.exists(pending.rowFile()) && Files.size(pending.rowFile()) > 0) {
                messages.add(
                        "An episode was interrupted before its first pictures had reached the disk; nothing of it is left");
            }
            pending.delete();
        } else if (pending.isSaveRequested()) {
            messages.add("Recovered episode " + save(pending, metadata, frames).index() + " (" + frames
                    + " frames), whose saving was interrupted");
        } else {
            messages.add("Set aside an interrupted episode of " + frames + " frames as "
                    + setAside(pending, metadata, frames));
        }
    }
}

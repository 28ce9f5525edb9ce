package dev.teleopd.learning.dataset.write;

import static java.util.Objects.requireNonNull;

import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.video.VideoEncoder;
import dev.teleopd.support.Failure;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One episode while it is recorded. It ends with one call of {@link #save}, {@link #setAside} or {@link #discard},
 * which may come from another thread than the frames, and after the next episode has begun.
 */
public final class EpisodeWriter {
    /** Beyond this, a float32 time stamp can miss its frame by more than lerobot tolerates. */
    public static final int MAX_SECONDS = 1024;

    private final DatasetWriter dataset;
    private final PendingEpisode pending;
    private final Schema schema;
    private final RowLog log;

    /** For each camera of the dataset, its position in what {@link #add} is given. */
    private final int[] order;

    private final List<VideoEncoder> encoders = new ArrayList<>();
    private final OutputStream rows;
    private volatile int frames;
    private boolean broken;
    private boolean ended;

    EpisodeWriter(DatasetWriter dataset, PendingEpisode pending, Schema schema, String task) throws IOException {
        this.dataset = dataset;
        this.pending = pending;
        this.schema = schema;
        this.log = new RowLog(pending.schema());
        this.order = pending.schema().cameras().stream()
                .mapToInt(schema.cameras()::indexOf)
                .toArray();
        try {
            pending.writeMetadata(EpisodeMetadata.of(task), false);
            for (Schema.Camera camera : schema.cameras()) {
                encoders.add(new VideoEncoder(
                        pending.videoFile(camera),
                        schema.storage().codec(),
                        camera.width(),
                        camera.height(),
                        schema.fps()));
            }
            rows = new FileOutputStream(pending.rowFile().toFile());
        } catch (IOException e) {
            encoders.forEach(VideoEncoder::close);
            pending.delete();
            throw e;
        }
    }

    /** Never waits. */
    public int frames() {
        return frames;
    }

    /** No further frame fits: save this episode and begin another. */
    boolean isFull() {
        return frames >= MAX_SECONDS * schema.fps();
    }

    /**
     * Encodes at once, and keeps none of its arguments. After a {@link Failure} the frames so far can still be saved
     * or set aside.
     *
     * @param pictures I420 between position and limit, in the order of the schema's cameras
     */
    public synchronized void add(Row row, List<ByteBuffer> pictures) {
        if (ended || broken) {
            throw new Failure("the episode takes no more frames; begin another");
        }
        if (isFull()) {
            throw new Failure("an episode ends at " + MAX_SECONDS + " s; save it and begin another");
        }
        requireFit(row, pictures);
        if (frames % schema.fps() == 0) {
            dataset.requireSpace();
        }
        try {
            VideoEncoder.addToEach(encoders, pictures);
            rows.write(log.encode(frames, row, pictures, order));
            frames = frames + 1;
        } catch (IOException e) {
            broken = true;
            throw DurableFiles.failure("record into " + dataset.dataset().root(), e);
        }
    }

    /** When it returns, the episode survives a power loss. If it fails, the next start tries again. */
    public synchronized Episode save(EpisodeMetadata metadata) {
        return endWith("save the episode in " + dataset.dataset().root(), () -> {
            if (frames > 0) {
                pending.writeMetadata(metadata, true);
            }
            if (wholeFrames() == 0) {
                pending.delete();
                throw new Failure("the episode has no frames, so nothing was saved");
            }
            return dataset.save(pending, metadata, frames);
        });
    }

    /** Keeps it outside the dataset. Says where, as "episode 3 of DIR", unless it had no frames. */
    public synchronized Optional<String> setAside(EpisodeMetadata metadata) {
        return endWith("set the episode aside", () -> {
            if (wholeFrames() == 0) {
                pending.delete();
                return Optional.empty();
            }
            return Optional.of(dataset.setAside(pending, metadata, frames));
        });
    }

    public synchronized void discard() {
        endWith("discard the episode", () -> {
            pending.delete();
            return true;
        });
    }

    /** Writing out along the way keeps a save short, and bounds what a power loss takes. Called by another thread. */
    void flush() {
        try {
            DurableFiles.syncTree(pending.folder());
            DurableFiles.sync(requireNonNull(pending.folder().getParent()));
        } catch (IOException savedMeanwhile) {
            // A save syncs for itself, and reports what fails.
        }
    }

    synchronized void abandon() {
        if (!ended) {
            end();
        }
    }

    private <T> T endWith(String doing, DurableFiles.Work<T> work) {
        try {
            end();
            return DurableFiles.attempt(doing, work);
        } finally {
            dataset.ended(this);
        }
    }

    private void end() {
        if (ended) {
            throw new Failure("the episode has already ended");
        }
        ended = true;
        try (rows) {
            for (VideoEncoder encoder : broken ? List.<VideoEncoder>of() : encoders) {
                encoder.finish();
            }
        } catch (IOException e) {
            broken = true;
        } finally {
            encoders.forEach(VideoEncoder::close);
        }
    }

    private int wholeFrames() throws IOException {
        if (broken) {
            frames = pending.repair();
        }
        return frames;
    }

    private void requireFit(Row row, List<ByteBuffer> pictures) {
        List<Schema.Camera> cameras = schema.cameras();
        if (row.cameraSeconds().length != cameras.size() || pictures.size() != cameras.size()) {
            throw new IllegalArgumentException("a row needs a picture and a time for each of " + cameras);
        }
        for (int i = 0; i < cameras.size(); i++) {
            if (pictures.get(i).remaining()
                    != cameras.get(i).width() * cameras.get(i).height() * 3 / 2) {
                throw new IllegalArgumentException(
                        pictures.get(i).remaining() + " bytes are no I420 picture of " + cameras.get(i));
            }
        }
        if (!Double.isFinite(
                row.stateSeconds() + Arrays.stream(row.cameraSeconds()).sum())) {
            throw new IllegalArgumentException("capture times must be finite");
        }
        requireFit(row.state(), schema.stateNames());
        requireFit(row.action(), schema.actionNames());
    }

    private static void requireFit(float[] values, List<String> names) {
        if (values.length != names.size()) {
            throw new IllegalArgumentException(values.length + " numbers for " + names);
        }
        for (int i = 0; i < values.length; i++) {
            if (!Float.isFinite(values[i])) {
                throw new Failure(
                        "cannot record " + values[i] + " as " + names.get(i) + "; check what the robot reports");
            }
        }
    }
}

package dev.teleopd.learning.recording;

import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.dataset.write.EpisodeMetadata;
import dev.teleopd.learning.dataset.write.EpisodeWriter;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Ends episodes on a thread of its own, in order, so that the next one need not wait for the disk. */
final class EpisodeSaver {
    private static final int MAX_WAITING_EPISODES = 4;
    private static final double STALLED_SECONDS = 10;

    private final DatasetWriter dataset;
    private final Consumer<String> say;
    private final Consumer<String> fail;
    private final Clock clock;
    private volatile double workingSince = Double.POSITIVE_INFINITY;
    /** Bounded by {@link #isBusy}, since each episode adds at most two tasks. */
    private final ThreadPoolExecutor thread = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            body -> Threads.create("episode-saver", body),
            new ThreadPoolExecutor.DiscardPolicy());
    /** Owned by that thread. */
    private @Nullable Episode lastSaved;

    EpisodeSaver(DatasetWriter dataset, Consumer<String> say, Consumer<String> fail, Clock clock) {
        this.clock = clock;
        this.dataset = dataset;
        this.say = say;
        this.fail = fail;
    }

    Optional<String> problem() {
        return Optional.of("Saving has stalled: the disk does not answer")
                .filter(any -> clock.seconds() - workingSince > STALLED_SECONDS);
    }

    boolean isBusy() {
        return thread.getQueue().size() >= MAX_WAITING_EPISODES;
    }

    void save(EpisodeWriter episode, EpisodeMetadata metadata) {
        run(() -> {
            lastSaved = null;
            if (episode.frames() == 0) {
                episode.discard();
                return "Nothing was saved: the episode has no frames";
            }
            Episode saved = episode.save(metadata);
            lastSaved = saved;
            return String.format(
                    Locale.ROOT,
                    "Episode %d is saved: %.1f s; repeated frames: %d, gaps: %d",
                    saved.index(),
                    (double) saved.length() / EpisodeRecording.FPS,
                    metadata.repeatedFrames(),
                    metadata.gaps());
        });
    }

    void setAside(EpisodeWriter episode, EpisodeMetadata metadata) {
        run(() -> episode.setAside(metadata)
                .map(where -> "The unfinished episode is set aside as " + where)
                .orElse("The unfinished episode had no frames"));
    }

    void discard(EpisodeWriter episode) {
        run(() -> {
            episode.discard();
            return "The episode is discarded";
        });
    }

    void takeBackLast() {
        run(() -> {
            Episode saved = lastSaved;
            lastSaved = null;
            if (saved == null) {
                return "There is no episode to take back";
            }
            dataset.takeBack(saved);
            return "Episode " + saved.index() + " is taken back, and set aside";
        });
    }

    /** What is still waiting is dealt with at the next start. */
    void close(long millis) {
        thread.execute(dataset::close);
        thread.shutdown();
        try {
            thread.awaitTermination(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run(Supplier<String> work) {
        thread.execute(() -> {
            workingSince = clock.seconds();
            try {
                say.accept(work.get());
            } catch (RuntimeException e) {
                fail.accept("The last episode: " + Text.oneLine(String.valueOf(e.getMessage()), 500));
            } finally {
                workingSince = Double.POSITIVE_INFINITY;
            }
        });
    }
}

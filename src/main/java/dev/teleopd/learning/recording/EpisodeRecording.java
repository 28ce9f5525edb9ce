package dev.teleopd.learning.recording;

import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Status;
import dev.teleopd.learning.dataset.format.Subtask;
import dev.teleopd.learning.dataset.write.EpisodeMetadata;
import dev.teleopd.learning.dataset.write.Row;
import dev.teleopd.learning.observation.CurrentTask;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.StateSampler;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.support.Failure;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;

/** One episode from its start to its last frame: a row for each tick of a constant grid. */
final class EpisodeRecording {
    static final int FPS = 30;
    /** A tick is written this long after its time, when what was captured just after it has arrived too. */
    static final double DELAY = 0.1;

    private static final double PERIOD = 1.0 / FPS;
    /** A source that is further than this from a tick has a gap. Robots may report only ten times a second. */
    private static final double MAX_AGE_SECONDS = 0.12;

    private final BiConsumer<Row, List<ByteBuffer>> sink;
    private final List<CameraTrack> tracks;
    private final StatusHistory history;
    private final CurrentTask tasks;
    private final StateSampler sampler;
    private final Setpoint atRest;
    private final List<Subtask> subtasks = new ArrayList<>();
    private final Set<Object> inGap = new HashSet<>();
    private boolean trimming;
    private double startsAt;
    private int frames;
    private int repeats;
    private int gaps;

    EpisodeRecording(
            BiConsumer<Row, List<ByteBuffer>> sink,
            List<CameraTrack> tracks,
            FeatureLayout layout,
            StatusHistory history,
            CurrentTask tasks,
            double now,
            boolean trimIdle) {
        this.sink = sink;
        this.tracks = tracks;
        this.history = history;
        this.tasks = tasks;
        this.sampler = new StateSampler(layout, history.sentAt(now));
        this.atRest = history.sentAt(now).sent();
        this.trimming = trimIdle;
        // By then each camera has sent a frame.
        this.startsAt = now + PERIOD;
    }

    /** Writes the ticks up to a time. Throws a {@link Failure} if the episode cannot go on. */
    void advanceTo(double time) {
        while (nextTick() <= time) {
            // Not only by the time asked for: an episode that ended during a stall asks for ticks that are long
            // forgotten.
            double behind =
                    Math.max(time, history.sentAt(Double.POSITIVE_INFINITY).at()) - nextTick();
            if (behind > StatusHistory.SECONDS - 1) {
                throw new Failure(
                        "recording fell " + Math.round(behind) + " s behind; the disk or the processor is too slow");
            }
            trimming = trimming && history.sentAt(nextTick() + DELAY).sent().isNear(atRest);
            if (!tracks.stream().allMatch(CameraTrack::hasFrame)) {
                startsAt += PERIOD;
            } else if (trimming) {
                tracks.forEach(track -> track.advance(startsAt, PERIOD));
                startsAt += PERIOD;
            } else {
                write(nextTick());
            }
        }
    }

    Recorder.Progress progress() {
        return new Recorder.Progress((double) frames / FPS, repeats, gaps);
    }

    EpisodeMetadata metadata(String task) {
        return new EpisodeMetadata(task, subtasks, repeats, gaps);
    }

    private double nextTick() {
        return startsAt + frames * PERIOD;
    }

    private void write(double tick) {
        for (CameraTrack track : tracks) {
            repeats += track.advance(tick, PERIOD) || frames == 0 ? 0 : 1;
            noteAge(track, tick - track.capturedAt());
        }
        Status sent = history.sentAt(tick);
        Status measured = history.measuredAt(tick);
        noteAge(sampler, tick - measured.measuredAt());
        tasks.at(tick)
                .subtask()
                .filter(text -> subtasks.isEmpty()
                        || !subtasks.get(subtasks.size() - 1).text().equals(text))
                .ifPresent(text -> subtasks.add(new Subtask(text, frames)));
        sink.accept(
                new Row(
                        FeatureLayout.flatten(sampler.state(measured)),
                        FeatureLayout.flatten(sampler.action(sent)),
                        tracks.stream()
                                .mapToDouble(track -> track.capturedAt() - startsAt)
                                .toArray(),
                        measured.measuredAt() - startsAt,
                        sent.policy().stage() == PolicyRun.Stage.TAKEN_OVER),
                tracks.stream().map(CameraTrack::picture).toList());
        frames++;
    }

    /** Each gap counts once, however long it is. */
    private void noteAge(Object source, double age) {
        if (Math.abs(age) <= MAX_AGE_SECONDS) {
            inGap.remove(source);
        } else if (inGap.add(source)) {
            gaps++;
        }
    }
}

package dev.teleopd.learning.dataset.check;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.FeatureStats;
import dev.teleopd.learning.dataset.format.RunningStats;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.FrameReader;
import dev.teleopd.learning.dataset.read.SubtaskColumns;
import dev.teleopd.learning.dataset.video.VideoFile;
import dev.teleopd.learning.dataset.write.EpisodeWriter;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks one episode's rows and videos. Each kind of fault is reported once. */
final class EpisodeCheck {
    /** How far lerobot lets a frame lie from its time stamp. */
    private static final double TOLERANCE_SECONDS = 1e-4;

    private final Dataset dataset;
    private final Episode episode;
    private final int fps;
    private final EpisodeQuality quality;
    private final List<Feature> numeric;
    private final Map<Feature, RunningStats> own;
    private final Map<Feature, RunningStats> overall;
    private final Map<String, Finding> faults = new LinkedHashMap<>();
    private int frame;

    EpisodeCheck(Dataset dataset, Episode episode, EpisodeQuality quality, Map<Feature, RunningStats> overall) {
        this.dataset = dataset;
        this.episode = episode;
        this.fps = dataset.info().fps();
        this.quality = quality;
        this.numeric =
                dataset.info().features().stream().filter(Feature::isNumeric).toList();
        this.own = runningStats(dataset.info());
        this.overall = overall;
    }

    static Map<Feature, RunningStats> runningStats(DatasetInfo info) {
        return info.features().stream()
                .filter(Feature::isFloat)
                .collect(Collectors.toMap(feature -> feature, feature -> new RunningStats(feature.size())));
    }

    /** The first statistic that is off by more than a share of the range, or than float32 arithmetic explains. */
    static Optional<String> mismatch(
            Feature feature, FeatureStats stated, FeatureStats found, List<String> names, double share) {
        if (stated.size() != found.size()) {
            return Optional.of(feature.key() + " has " + stated.size() + " dimensions, not " + found.size());
        }
        for (String name : names.stream().filter(stated.values()::containsKey).toList()) {
            for (int i = 0; i < found.size(); i++) {
                double slack = share * (found.get("max")[i] - found.get("min")[i])
                        + 0.002 * Math.abs(found.get("mean")[i])
                        + 1e-6;
                if (!(Math.abs(stated.get(name)[i] - found.get(name)[i]) <= slack)) {
                    return Optional.of(String.format(
                            Locale.ROOT,
                            "the %s of %s is given as %.5g, but is %.5g",
                            name,
                            nameOf(feature, i),
                            stated.get(name)[i],
                            found.get(name)[i]));
                }
            }
        }
        return Optional.empty();
    }

    /** False if not all rows could be read. */
    boolean run(FrameReader frames, boolean decode) {
        boolean whole = true;
        try {
            frames.read(episode, this::row);
            own.forEach((feature, running) -> {
                FeatureStats stated = episode.stats().get(feature.key());
                if (stated != null) {
                    mismatch(feature, stated, running.stats(frame), FeatureStats.MOMENTS, 0.002)
                            .ifPresent(text -> fault("statistics", "in its statistics, " + text));
                }
            });
        } catch (IOException e) {
            fault("rows", Text.reason(e));
            whole = false;
        }
        for (Feature camera : dataset.info().videos()) {
            try {
                video(camera, decode);
            } catch (IOException e) {
                fault(camera.key(), Text.reason(e));
            }
        }
        return whole;
    }

    List<Finding> findings() {
        return Stream.concat(
                        faults.values().stream(),
                        quality.warnings(episode).stream().map(Finding::warning))
                .toList();
    }

    private void row(ObjectNode row) {
        expect(row, Feature.FRAME_INDEX, frame, 0);
        expect(row, Feature.INDEX, (double) episode.location().firstFrame() + frame, 0);
        expect(row, Feature.TIMESTAMP, SubtaskColumns.timestamp(frame, fps), TOLERANCE_SECONDS);
        int task = row.path(Feature.TASK_INDEX).asInt(-1);
        if (task < 0 || task >= dataset.tasks().size()) {
            fault("task", "frame " + frame + " has the task " + task + ", which the table of tasks lacks");
        }
        if (row.path(Feature.SUBTASK_INDEX).asInt(-1) >= dataset.subtasks().size()) {
            faults.putIfAbsent(
                    "subtask", Finding.warning("frame " + frame + " has a subtask that the table of subtasks lacks"));
        }
        for (Feature feature : numeric) {
            double[] values = Feature.numbers(row.path(feature.key()));
            if (values.length != feature.size()) {
                fault(
                        feature.key(),
                        "frame " + frame + " has " + values.length + " numbers for " + feature.key() + ", not "
                                + feature.size());
                continue;
            }
            for (int i = 0; i < values.length; i++) {
                if (!Double.isFinite(values[i])) {
                    fault(feature.key(), "frame " + frame + " has " + values[i] + " for " + nameOf(feature, i));
                }
            }
            if (feature.isFloat()) {
                requireNonNull(own.get(feature)).add(values);
                requireNonNull(overall.get(feature)).add(values);
            }
        }
        quality.add(row);
        frame++;
    }

    private void expect(ObjectNode row, String column, double wanted, double tolerance) {
        if (!(Math.abs(row.path(column).asDouble(Double.NaN) - wanted) <= tolerance)) {
            fault(
                    column,
                    "frame " + frame + " has the " + column + " "
                            + row.path(column).asText("none") + ", not " + Text.number(Math.rint(wanted * 1e6) / 1e6));
        }
    }

    private void video(Feature camera, boolean decode) throws IOException {
        Episode.Clip clip = requireNonNull(episode.clips().get(camera.key()));
        try (VideoFile video = new VideoFile(dataset.file(clip), fps, clip.fromSeconds(), episode.length())) {
            if (!camera.shape().containsAll(List.of(video.width(), video.height()))) {
                throw new IOException(clip.file() + " is " + video.width() + "x" + video.height()
                        + ", but its shape is " + camera.shape());
            }
            double[] times = video.times();
            if (times.length != episode.length()) {
                throw new IOException(clip.file() + " has " + times.length + " of its " + episode.length() + " frames");
            }
            for (int i = 0; i < times.length; i++) {
                if (Math.abs(times[i] - (double) i / fps) >= TOLERANCE_SECONDS) {
                    throw new IOException(String.format(
                            Locale.ROOT,
                            "frame %d of %s lies at %.4f s, not %.4f s",
                            i,
                            clip.file(),
                            times[i],
                            (double) i / fps));
                }
            }
        }
        if (clip.fromSeconds() + (double) episode.length() / fps > EpisodeWriter.MAX_SECONDS) {
            faults.putIfAbsent(
                    "long",
                    Finding.warning("it lies beyond 1024 s in " + clip.file()
                            + ", where lerobot can miss frames; dataset merge gives each episode its own file"));
        }
        if (decode) {
            try (VideoFile video = new VideoFile(dataset.file(clip), fps, clip.fromSeconds(), episode.length())) {
                EpisodeQuality.Picture picture = quality.watch(camera);
                video.thumbnails(picture::add);
                if (picture.frames() != episode.length()) {
                    throw new IOException("only " + picture.frames() + " of " + episode.length() + " frames of "
                            + clip.file() + " can be decoded");
                }
            }
        }
    }

    private static String nameOf(Feature feature, int dimension) {
        return feature.size() == 1
                ? feature.key()
                : feature.key() + " " + feature.dimensionNames().get(dimension);
    }

    private void fault(String kind, String text) {
        faults.putIfAbsent(kind, Finding.error(text));
    }
}

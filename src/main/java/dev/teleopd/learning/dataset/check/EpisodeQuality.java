package dev.teleopd.learning.dataset.check;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.FeatureStats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Looks for what makes an episode a poor demonstration: an idle start, gaps, and cameras that froze. */
final class EpisodeQuality {
    private static final double IDLE_SECONDS = 1;
    private static final double STALE_SECONDS = 0.5;
    private static final double STILL_SECONDS = 1;
    private static final double MAX_REPEATED_SHARE = 0.01;

    /** An action has moved once a dimension has changed by this share of its range in the dataset. */
    private static final double MOVED = 0.01;

    /** In LeRobot's degrees or percent: a leader arm at rest flickers by an encoder's step, which is 0.09°. */
    private static final double LEADER_NOISE = 0.25;

    /** In grey levels of a cell's mean: what the encoder alone can change. */
    private static final double PICTURE_NOISE = 1;

    private final int fps;
    private final @Nullable FeatureStats actionRange;
    private final List<String> actionNames;
    private final List<String> clocks;
    private final List<Run> stale;
    private final Map<String, Picture> pictures = new LinkedHashMap<>();
    private final BitSet moved = new BitSet();
    private double[] restingAction = new double[0];
    private double[] lastCapture = new double[0];
    private int frame;

    EpisodeQuality(DatasetInfo info, @Nullable FeatureStats actionRange) {
        this.fps = info.fps();
        this.actionRange = actionRange;
        this.actionNames =
                info.feature(Feature.ACTION).map(Feature::dimensionNames).orElse(List.of());
        this.clocks =
                info.feature(Feature.CAPTURE_TIME).map(Feature::dimensionNames).orElse(List.of());
        this.stale = clocks.stream().map(clock -> new Run()).toList();
    }

    void add(JsonNode row) {
        double[] action = Feature.numbers(row.path(Feature.ACTION));
        if (frame == 0 || differs(action)) {
            moved.set(frame, frame > 0);
            restingAction = action;
        }
        double[] capture = Feature.numbers(row.path(Feature.CAPTURE_TIME));
        for (int i = 0; i < Math.min(stale.size(), capture.length); i++) {
            stale.get(i).add(i < lastCapture.length && capture[i] == lastCapture[i]);
        }
        lastCapture = capture;
        frame++;
    }

    Picture watch(Feature camera) {
        return pictures.computeIfAbsent(camera.key(), key -> new Picture());
    }

    List<String> warnings(Episode episode) {
        List<String> warnings = new ArrayList<>();
        int idle = moved.isEmpty() ? frame : moved.nextSetBit(0);
        if (actionRange != null && idle > IDLE_SECONDS * fps) {
            warnings.add(moved.isEmpty() ? "the action never changes" : "idle for the first " + seconds(idle));
        }
        if (episode.gaps() > 0) {
            warnings.add(episode.gaps() + (episode.gaps() == 1 ? " gap" : " gaps") + " in the recording");
        }
        if (episode.repeatedFrames() > MAX_REPEATED_SHARE * episode.length()) {
            warnings.add(episode.repeatedFrames() + " repeated frames in " + episode.length());
        }
        Set<String> frozen = new HashSet<>();
        for (int i = 0; i < clocks.size(); i++) {
            if (stale.get(i).longest > STALE_SECONDS * fps) {
                frozen.add(clocks.get(i));
                warnings.add(clocks.get(i) + " is frozen " + span(stale.get(i)));
            }
        }
        pictures.forEach((key, picture) -> {
            Run still = picture.still;
            // A camera may rightly see nothing move for a while.
            if (!frozen.contains(key)
                    && still.longest > Math.max(STILL_SECONDS * fps, episode.length() / 2.0)
                    && !moved.get(still.longestStart + 1, still.longestStart + still.longest)
                            .isEmpty()) {
                warnings.add(key + " may be frozen: it shows one picture " + span(still) + ", while the robot moves");
            }
        });
        return warnings;
    }

    private boolean differs(double[] action) {
        FeatureStats range = actionRange;
        return range != null
                && IntStream.range(0, Math.min(range.size(), Math.min(action.length, restingAction.length)))
                        .anyMatch(i -> Math.abs(action[i] - restingAction[i])
                                > Math.max(noise(i, range), MOVED * (range.get("max")[i] - range.get("min")[i])));
    }

    /** Only numbers beyond a turn show that joints are not in radians. */
    private double noise(int dimension, FeatureStats range) {
        boolean coarse = dimension < actionNames.size()
                && actionNames.get(dimension).endsWith(".pos")
                && Arrays.stream(range.get("max")).anyMatch(value -> Math.abs(value) > 2 * Math.PI);
        return coarse ? LEADER_NOISE : 1e-4;
    }

    private String span(Run run) {
        return "for " + seconds(run.longest) + " from " + seconds(run.longestStart);
    }

    private String seconds(int frames) {
        return String.format(Locale.ROOT, "%.1f s", (double) frames / fps);
    }

    /** The longest stretch of frames that are like the one that began it. */
    private static final class Run {
        private int frames;
        private int start;
        private int longest;
        private int longestStart;

        void add(boolean alike) {
            start = alike ? start : frames;
            if (++frames - start > longest) {
                longest = frames - start;
                longestStart = start;
            }
        }
    }

    static final class Picture {
        private final Run still = new Run();
        private float[] reference = new float[0];

        void add(float[] cells) {
            boolean alike = reference.length == cells.length
                    && IntStream.range(0, cells.length)
                            .allMatch(i -> Math.abs(cells[i] - reference[i]) <= PICTURE_NOISE);
            still.add(alike);
            reference = alike ? reference : cells;
        }

        int frames() {
            return still.frames;
        }
    }
}

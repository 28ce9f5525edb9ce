package dev.teleopd.learning.dataset.format;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.parquet.Columns;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.parquet.schema.Type;

/** What a dataset's table of episodes says of one. Its length is in frames, and its files are named relative to the dataset. */
public record Episode(
        Location location, int length, List<String> tasks, Map<String, FeatureStats> stats, Extras extras) {
    public static final String REPEATED_FRAMES = "repeated_frames";
    public static final String GAPS = "gaps";

    /** Where an episode begins within a video file. */
    public record Clip(String file, double fromSeconds) {}

    /** Where an episode's rows and pictures lie. {@code firstFrame} counts through the whole dataset. */
    public record Location(int index, long firstFrame, String dataFile, Map<String, Clip> clips) {
        /** In files that hold no other episode. */
        public static Location inOwnFiles(DatasetInfo info, int index, long firstFrame) {
            int chunk = index / info.chunkSize();
            int file = index % info.chunkSize();
            Map<String, Clip> clips = new LinkedHashMap<>();
            for (Feature video : info.videos()) {
                clips.put(video.key(), new Clip(info.videoFile(video.key(), index, chunk, file), 0));
            }
            return new Location(index, firstFrame, info.dataFile(index, chunk, file), clips);
        }

        /** The videos, then the rows. */
        public List<String> files() {
            return Stream.concat(clips.values().stream().map(Clip::file), Stream.of(dataFile))
                    .toList();
        }
    }

    /** Columns beyond lerobot's own, ours among them. */
    public record Extras(ObjectNode values, List<Type> columns) {
        public static final List<Type> OURS = List.of(Columns.int64(REPEATED_FRAMES), Columns.int64(GAPS));
    }

    public Episode {
        tasks = List.copyOf(tasks);
    }

    public int index() {
        return location.index();
    }

    /** Zero where another program recorded. */
    public int repeatedFrames() {
        return extras.values().path(REPEATED_FRAMES).asInt();
    }

    public int gaps() {
        return extras.values().path(GAPS).asInt();
    }

    /** By the key of the video feature. */
    public Map<String, Clip> clips() {
        return location.clips();
    }

    /** Tells this episode from others, whatever its index has become. */
    public long fingerprint() {
        long hash = 31L * length + tasks.hashCode();
        for (String key : List.of(Feature.STATE, Feature.ACTION, Feature.CAPTURE_TIME)) {
            FeatureStats of = stats.get(key);
            hash = 1_000_003 * hash + (of == null ? 0 : Arrays.hashCode(of.get("mean")));
        }
        return hash;
    }
}

package dev.teleopd.learning.dataset.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.storage.JsonFiles;
import dev.teleopd.learning.dataset.video.VideoCodec;
import dev.teleopd.learning.dataset.video.VideoEncoder;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A dataset's {@code meta/info.json}. Immutable; keys that we do not know are kept. */
public final class DatasetInfo {
    public static final String FILE = "meta/info.json";
    static final int FILES_PER_CHUNK = 1000;

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)(?::0?(\\d{1,2})d)?}");
    private static final int MAX_NUMBERS = 1 << 16;

    private final ObjectNode json;
    private final Map<String, Feature> features = new LinkedHashMap<>();

    private DatasetInfo(ObjectNode json) {
        this.json = json;
        json.path("features").forEachEntry((key, feature) -> features.put(key, Feature.parse(key, feature)));
    }

    public static DatasetInfo read(Path root) throws IOException {
        DatasetInfo info = new DatasetInfo(JsonFiles.read(root.resolve(FILE)));
        if (!info.version().matches("v(2\\.[01]|3\\.0)")) {
            throw new IOException(
                    FILE + " has the version " + Text.quote(info.version()) + "; v3.0 and v2.1 can be read");
        }
        if (info.fps() <= 0 || info.json.path("fps").asDouble() != info.fps()) {
            throw new IOException(FILE + " needs a whole, positive fps");
        }
        if (info.features.isEmpty()
                || !info.json.path("data_path").isTextual()
                || !info.json.path("total_episodes").isNumber()) {
            throw new IOException(FILE + " needs features, a data_path, and a number as total_episodes");
        }
        for (Feature feature : info.features()) {
            if (!feature.dtype().matches("video|image|string|language|bool|(u?int|float)\\d+")) {
                throw new IOException(FILE + " gives " + Text.quote(feature.key()) + " the unknown dtype "
                        + Text.quote(feature.dtype()));
            }
            if (feature.key().contains("/")
                    || (feature.isNumeric() && (feature.size() <= 0 || feature.size() > MAX_NUMBERS))) {
                throw new IOException(FILE + " gives " + Text.quote(feature.key()) + " an impossible name or shape");
            }
        }
        return info;
    }

    /** Of a dataset whose features are not known yet. */
    public static DatasetInfo undefined() {
        return new DatasetInfo(Json.object().put("codebase_version", "v3.0").put("fps", 1));
    }

    public static DatasetInfo of(Schema schema) {
        ObjectNode json = Json.object()
                .put("codebase_version", "")
                .put("robot_type", schema.robotType())
                .put("fps", schema.fps());
        ObjectNode features = json.putObject("features");
        for (Schema.Camera camera : schema.cameras()) {
            List<Integer> shape = List.of(camera.height(), camera.width(), 3);
            declare(features, camera.key(), "video", shape, List.of("height", "width", "channels"))
                    .putObject("info")
                    .put("video.height", camera.height())
                    .put("video.width", camera.width())
                    .put("video.codec", schema.storage().codec().key())
                    .put("video.pix_fmt", "yuv420p")
                    .put("video.fps", schema.fps())
                    .put("video.channels", 3)
                    .put("video.g", VideoEncoder.KEY_FRAME_INTERVAL)
                    .put("has_audio", false)
                    .put("is_depth_map", false);
        }
        List<String> clocks = Stream.concat(schema.cameras().stream().map(Schema.Camera::key), Stream.of(Feature.STATE))
                .toList();
        BiConsumer<String, List<String>> vector =
                (key, names) -> declare(features, key, "float32", List.of(names.size()), names);
        vector.accept(Feature.STATE, schema.stateNames());
        vector.accept(Feature.ACTION, schema.actionNames());
        vector.accept(Feature.CAPTURE_TIME, clocks);
        declare(features, Feature.INTERVENTION, "bool", List.of(1), List.of());
        declare(features, Feature.LANGUAGE, "language", List.of(1), List.of());
        declare(features, Feature.TIMESTAMP, "float32", List.of(1), List.of());
        for (String key : List.of(
                Feature.FRAME_INDEX, Feature.EPISODE_INDEX, Feature.INDEX, Feature.TASK_INDEX, Feature.SUBTASK_INDEX)) {
            declare(features, key, "int64", List.of(1), List.of());
        }
        Schema.Storage.OURS.extraColumns().stream()
                .filter(key -> !schema.storage().extraColumns().contains(key))
                .forEach(features::remove);
        return new DatasetInfo(json).asV3().withTotals(0, 0, 0);
    }

    /** The schema that comes nearest. Another program's dataset will still differ from {@code DatasetInfo.of} it. */
    public Optional<Schema> schema() {
        List<Schema.Camera> cameras = videos().stream()
                .filter(video -> video.key().startsWith(Feature.CAMERA_PREFIX)
                        && video.shape().size() == 3)
                .map(video -> new Schema.Camera(
                        video.key().substring(Feature.CAMERA_PREFIX.length()),
                        video.shape().get(1),
                        video.shape().get(0)))
                .toList();
        Feature state = features.get(Feature.STATE);
        Feature action = features.get(Feature.ACTION);
        return state == null || action == null
                ? Optional.empty()
                : Optional.of(new Schema(
                        robotType(), fps(), state.dimensionNames(), action.dimensionNames(), cameras, storage()));
    }

    private Schema.Storage storage() {
        return new Schema.Storage(
                videos().stream()
                        .findFirst()
                        .map(this::codec)
                        .flatMap(VideoCodec::of)
                        .orElse(VideoCodec.H264),
                Schema.Storage.OURS.extraColumns().stream()
                        .filter(features::containsKey)
                        .collect(Collectors.toUnmodifiableSet()));
    }

    public String version() {
        return json.path("codebase_version").asText();
    }

    /** Empty if the dataset names none. */
    public String robotType() {
        return json.path("robot_type").asText("");
    }

    public int fps() {
        return json.path("fps").asInt();
    }

    public List<Feature> features() {
        return List.copyOf(features.values());
    }

    public Optional<Feature> feature(String key) {
        return Optional.ofNullable(features.get(key));
    }

    public List<Feature> videos() {
        return features.values().stream().filter(Feature::isVideo).toList();
    }

    public String codec(Feature video) {
        JsonNode entry = json.path("features").path(video.key());
        return entry.path(entry.has("info") ? "info" : "video_info")
                .path("video.codec")
                .asText("");
    }

    public boolean isV3() {
        return version().startsWith("v3");
    }

    /** Whether the frames have a column for subtasks. */
    public boolean holdsSubtasks() {
        return features.containsKey(Feature.SUBTASK_INDEX) || features.containsKey(Feature.LANGUAGE);
    }

    public long total(String what) {
        return json.path("total_" + what).asLong();
    }

    String dataFile(int episode, int chunk, int file) {
        return fill("data_path", "", episode, chunk, file);
    }

    String videoFile(String key, int episode, int chunk, int file) {
        return fill("video_path", key, episode, chunk, file);
    }

    public DatasetInfo asV3() {
        ObjectNode next = laidOut(
                "v3.0",
                "data/chunk-{chunk_index:03d}/file-{file_index:03d}.parquet",
                "videos/{video_key}/chunk-{chunk_index:03d}/file-{file_index:03d}.mp4");
        next.remove(List.of("total_chunks", "total_videos"));
        next.putIfAbsent("data_files_size_in_mb", next.numberNode(100));
        next.putIfAbsent("video_files_size_in_mb", next.numberNode(200));
        return new DatasetInfo(next);
    }

    public DatasetInfo asV2() {
        ObjectNode next = laidOut(
                "v2.1",
                "data/chunk-{episode_chunk:03d}/episode_{episode_index:06d}.parquet",
                "videos/chunk-{episode_chunk:03d}/{video_key}/episode_{episode_index:06d}.mp4");
        next.remove(List.of("data_files_size_in_mb", "video_files_size_in_mb"));
        return new DatasetInfo(next);
    }

    public DatasetInfo without(String key) {
        ObjectNode next = json.deepCopy();
        next.withObjectProperty("features").remove(key);
        return new DatasetInfo(next);
    }

    public DatasetInfo withTotals(int episodes, long frames, int tasks) {
        ObjectNode next = json.deepCopy()
                .put("total_episodes", episodes)
                .put("total_frames", frames)
                .put("total_tasks", tasks);
        next.putObject("splits").put("train", "0:" + episodes);
        if (!isV3()) {
            next.put("total_chunks", (episodes + FILES_PER_CHUNK - 1) / FILES_PER_CHUNK)
                    .put("total_videos", episodes * videos().size());
        }
        return new DatasetInfo(next);
    }

    public void write(Path root) throws IOException {
        JsonFiles.write(root.resolve(FILE), json);
    }

    int chunkSize() {
        return Math.max(1, json.path("chunks_size").asInt(FILES_PER_CHUNK));
    }

    private ObjectNode laidOut(String version, String dataPath, String videoPath) {
        return json.deepCopy()
                .put("codebase_version", version)
                .put("chunks_size", FILES_PER_CHUNK)
                .put("data_path", dataPath)
                .put("video_path", videos().isEmpty() ? null : videoPath);
    }

    private String fill(String template, String key, int episode, int chunk, int file) {
        return PLACEHOLDER.matcher(json.path(template).asText()).replaceAll(found -> {
            String value =
                    switch (found.group(1)) {
                        case "video_key" -> key;
                        case "episode_index" -> Integer.toString(episode);
                        case "chunk_index", "episode_chunk" -> Integer.toString(chunk);
                        case "file_index" -> Integer.toString(file);
                        default -> found.group();
                    };
            int width = found.group(2) == null ? 0 : Integer.parseInt(found.group(2));
            return Matcher.quoteReplacement("0".repeat(Math.max(0, width - value.length())) + value);
        });
    }

    private static ObjectNode declare(
            ObjectNode features, String key, String dtype, List<Integer> shape, List<String> names) {
        ObjectNode feature = features.putObject(key).put("dtype", dtype);
        feature.set("shape", JsonFiles.tree(shape));
        return feature.set("names", names.isEmpty() ? feature.nullNode() : JsonFiles.tree(names));
    }
}

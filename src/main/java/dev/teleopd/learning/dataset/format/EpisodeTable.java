package dev.teleopd.learning.dataset.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.parquet.Columns;
import dev.teleopd.learning.dataset.parquet.TableReader;
import dev.teleopd.learning.dataset.parquet.TableWriter;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.support.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.parquet.schema.Type;

/** The table of episodes in v3.0: {@code meta/episodes}. */
public final class EpisodeTable {
    static final String FOLDER = "meta/episodes";

    /** A save writes the last file again, so this bounds its work. */
    public static final int EPISODES_PER_FILE = 25;

    private static final int MAX_EPISODES_PER_FILE = 1000;

    /** In the footer of each file: the dataset is laid out as we do it, with files of its own for each episode. */
    private static final Map.Entry<String, String> OUR_LAYOUT = Map.entry("teleopd.layout", "1");

    private static final Pattern STANDARD_COLUMN =
            Pattern.compile("episode_index|tasks|length|dataset_(from|to)_index|(data|videos|stats|meta)/.*");

    public record Contents(List<Episode> episodes, boolean laidOutByUs) {}

    private EpisodeTable() {}

    /** Rows beyond the count in {@code info} belong to a save that is under way. */
    public static Contents read(Path root, DatasetInfo info) throws IOException {
        List<Episode> episodes = new ArrayList<>();
        boolean ours = true;
        for (Path file : DurableFiles.tables(root.resolve(FOLDER))) {
            try (TableReader table = new TableReader(file, column -> true)) {
                ours &= OUR_LAYOUT.getValue().equals(table.footer().get(OUR_LAYOUT.getKey()))
                        && file.equals(root.resolve(fileOf(info, episodes.size())));
                List<Type> further = table.columns().stream()
                        .filter(column ->
                                !STANDARD_COLUMN.matcher(column.getName()).matches())
                        .toList();
                long total = info.total("episodes");
                for (ObjectNode row = table.next(); row != null && episodes.size() < total; row = table.next()) {
                    episodes.add(parse(row, info, further));
                }
            }
        }
        for (Episode episode : episodes) {
            Episode.Location location = episode.location();
            ours &= location.equals(Episode.Location.inOwnFiles(info, location.index(), location.firstFrame()));
        }
        return new Contents(episodes, ours);
    }

    /**
     * lerobot's merge joins the files of this table, but leaves each row's number of its file. It can then neither edit nor
     * merge the result. So a dataset that it might merge with its own, which have no capture times, keeps to one file.
     */
    public static int episodesPerFile(DatasetInfo info) {
        return info.feature(Feature.CAPTURE_TIME).isPresent() ? EPISODES_PER_FILE : MAX_EPISODES_PER_FILE;
    }

    public static String fileOf(DatasetInfo info, int episode) {
        int number = episode / episodesPerFile(info);
        int perChunk = DatasetInfo.FILES_PER_CHUNK;
        return FOLDER
                + String.format(Locale.ROOT, "/chunk-%03d/file-%03d.parquet", number / perChunk, number % perChunk);
    }

    /**
     * Writes the file that holds one episode's row. All files must have the same columns, so those are the statistics
     * that every episode has, and the further columns that any has.
     */
    public static void write(
            Path root, DatasetInfo info, List<Episode> all, Map<String, FeatureStats> pooled, int episode)
            throws IOException {
        Map<String, Type> columns = new LinkedHashMap<>();
        columns(info, pooled).forEach(column -> columns.put(column.getName(), column));
        all.forEach(any -> any.extras().columns().forEach(column -> columns.putIfAbsent(column.getName(), column)));
        int first = episode / episodesPerFile(info) * episodesPerFile(info);
        try (TableWriter table = new TableWriter(
                root.resolve(fileOf(info, episode)), List.copyOf(columns.values()), Map.ofEntries(OUR_LAYOUT))) {
            for (Episode each : all.subList(first, Math.min(all.size(), first + episodesPerFile(info)))) {
                table.add(row(each, info));
            }
        }
    }

    private static Episode parse(ObjectNode row, DatasetInfo info, List<Type> further) {
        int index = row.path("episode_index").asInt(-1);
        Map<String, Episode.Clip> clips = new LinkedHashMap<>();
        for (Feature video : info.videos()) {
            String at = "videos/" + video.key() + "/";
            int chunk = row.path(at + "chunk_index").asInt();
            int file = row.path(at + "file_index").asInt();
            double from = row.path(at + "from_timestamp").asDouble();
            clips.put(video.key(), new Episode.Clip(info.videoFile(video.key(), index, chunk, file), from));
        }
        Map<String, FeatureStats> stats = new LinkedHashMap<>();
        for (Feature feature : info.features()) {
            FeatureStats.parse(name -> row.path("stats/" + feature.key() + "/" + name))
                    .ifPresent(found -> stats.put(feature.key(), found));
        }
        ObjectNode extras = Json.object();
        further.forEach(column -> extras.set(column.getName(), row.get(column.getName())));
        String dataFile = info.dataFile(
                index,
                row.path("data/chunk_index").asInt(),
                row.path("data/file_index").asInt());
        return new Episode(
                new Episode.Location(index, row.path("dataset_from_index").asLong(), dataFile, clips),
                row.path("length").asInt(),
                row.path("tasks").valueStream().map(JsonNode::asText).toList(),
                stats,
                new Episode.Extras(extras, further));
    }

    private static List<Type> columns(DatasetInfo info, Map<String, FeatureStats> pooled) {
        List<Type> columns = new ArrayList<>();
        columns.add(Columns.int64("episode_index"));
        columns.add(Columns.list("tasks", Columns.text(Columns.ELEMENT)));
        for (String name :
                List.of("length", "data/chunk_index", "data/file_index", "dataset_from_index", "dataset_to_index")) {
            columns.add(Columns.int64(name));
        }
        columns.add(Columns.int64(FOLDER + "/chunk_index"));
        columns.add(Columns.int64(FOLDER + "/file_index"));
        for (Feature video : info.videos()) {
            String at = "videos/" + video.key() + "/";
            columns.addAll(List.of(
                    Columns.int64(at + "chunk_index"),
                    Columns.int64(at + "file_index"),
                    Columns.float64(at + "from_timestamp"),
                    Columns.float64(at + "to_timestamp")));
        }
        pooled.forEach((key, stats) -> {
            Type inner = Columns.float64(Columns.ELEMENT);
            for (int depth = stats.shape(info.feature(key).orElseThrow()).size(); depth > 1; depth--) {
                inner = Columns.list(Columns.ELEMENT, inner);
            }
            for (String name : stats.values().keySet()) {
                columns.add(Columns.list("stats/" + key + "/" + name, inner));
            }
            columns.add(Columns.list("stats/" + key + "/count", Columns.int64(Columns.ELEMENT)));
        });
        return columns;
    }

    private static ObjectNode row(Episode episode, DatasetInfo info) {
        int index = episode.index();
        ObjectNode row = episode.extras()
                .values()
                .deepCopy()
                .put("episode_index", index)
                .put("length", episode.length())
                .put("dataset_from_index", episode.location().firstFrame())
                .put("dataset_to_index", episode.location().firstFrame() + episode.length());
        episode.tasks().forEach(row.putArray("tasks")::add);
        locate(row, "data", index);
        locate(row, FOLDER, index / episodesPerFile(info));
        for (Feature video : info.videos()) {
            String at = "videos/" + video.key();
            locate(row, at, index)
                    .put(at + "/from_timestamp", 0.0)
                    .put(at + "/to_timestamp", (double) episode.length() / info.fps());
        }
        FeatureStats.toJson(episode.stats(), info)
                .forEachEntry((key, stats) ->
                        stats.forEachEntry((name, value) -> row.set("stats/" + key + "/" + name, value)));
        return row;
    }

    private static ObjectNode locate(ObjectNode row, String what, int file) {
        return row.put(what + "/chunk_index", file / DatasetInfo.FILES_PER_CHUNK)
                .put(what + "/file_index", file % DatasetInfo.FILES_PER_CHUNK);
    }
}

package dev.teleopd.learning.dataset.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.storage.JsonFiles;
import dev.teleopd.support.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The table of episodes in v2.1: {@code episodes.jsonl} and {@code episodes_stats.jsonl}. */
public final class EpisodeLines {
    private static final String EPISODES = "meta/episodes.jsonl";
    private static final String STATS = "meta/episodes_stats.jsonl";

    private EpisodeLines() {}

    public static List<Episode> read(Path root, DatasetInfo info) throws IOException {
        Map<Integer, JsonNode> statsByEpisode = new HashMap<>();
        if (Files.exists(root.resolve(STATS))) {
            JsonFiles.readLines(root.resolve(STATS))
                    .forEach(line ->
                            statsByEpisode.put(line.path("episode_index").asInt(), line.path("stats")));
        }
        List<ObjectNode> lines = JsonFiles.readLines(root.resolve(EPISODES));
        lines.sort(Comparator.comparingInt(line -> line.path("episode_index").asInt()));
        List<Episode> episodes = new ArrayList<>();
        long firstFrame = 0;
        for (ObjectNode line : lines) {
            int index = line.path("episode_index").asInt(-1);
            int length = line.path("length").asInt();
            Map<String, FeatureStats> stats = FeatureStats.parseAll(statsByEpisode.getOrDefault(index, Json.object()));
            List<String> tasks =
                    line.path("tasks").valueStream().map(JsonNode::asText).toList();
            line.retain(Episode.REPEATED_FRAMES, Episode.GAPS);
            episodes.add(new Episode(
                    Episode.Location.inOwnFiles(info, index, firstFrame),
                    length,
                    tasks,
                    stats,
                    new Episode.Extras(line, line.isEmpty() ? List.of() : Episode.Extras.OURS)));
            firstFrame += length;
        }
        return episodes;
    }

    /** {@code subtasks} has a list for each episode. */
    public static void write(Path root, DatasetInfo info, List<Episode> episodes, List<List<Subtask>> subtasks)
            throws IOException {
        List<ObjectNode> lines = new ArrayList<>();
        List<ObjectNode> stats = new ArrayList<>();
        for (Episode episode : episodes) {
            ObjectNode line = Json.object().put("episode_index", episode.index());
            stats.add(line.deepCopy().set("stats", FeatureStats.toJson(episode.stats(), info)));
            episode.tasks().forEach(line.putArray("tasks")::add);
            line.put("length", episode.length())
                    .setAll(episode.extras().values().deepCopy().retain(Episode.REPEATED_FRAMES, Episode.GAPS));
            ArrayNode spans = line.putArray("sub_tasks");
            List<Subtask> steps = subtasks.get(episode.index());
            for (int i = 0; i < steps.size(); i++) {
                spans.addObject()
                        .put("start", steps.get(i).start())
                        .put("end", i + 1 < steps.size() ? steps.get(i + 1).start() : episode.length())
                        .put("text", steps.get(i).text());
            }
            lines.add(line);
        }
        JsonFiles.writeLines(root.resolve(EPISODES), lines);
        JsonFiles.writeLines(root.resolve(STATS), stats);
    }
}

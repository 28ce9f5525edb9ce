package dev.teleopd.learning.dataset.read;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.Subtask;
import dev.teleopd.learning.dataset.parquet.Columns;
import dev.teleopd.support.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.parquet.schema.Type;

/** Subtasks in a frame's two columns: {@code subtask_index} for lerobot up to 0.5, {@code language_persistent} after. */
public final class SubtaskColumns {
    public static final Type LANGUAGE = Columns.list(
            Feature.LANGUAGE,
            Columns.struct(
                    Columns.ELEMENT,
                    Columns.text("role"),
                    Columns.text("content"),
                    Columns.text("style"),
                    Columns.float32("timestamp"),
                    Columns.text("camera"),
                    Columns.list("tool_calls", Columns.text(Columns.ELEMENT))));

    private static final String STYLE = "subtask";

    private final List<Subtask> steps;
    private final List<ObjectNode> entries;

    public SubtaskColumns(List<Subtask> given, int length, int fps) {
        steps = Subtask.within(given, length);
        entries = steps.stream()
                .map(step -> Json.object()
                        .put("role", "assistant")
                        .put("content", step.text())
                        .put("style", STYLE)
                        .put("timestamp", timestamp(step.start(), fps)))
                .toList();
    }

    /** A step's time must be its first frame's to the bit, or lerobot starts it a frame late. */
    public static float timestamp(int frame, int fps) {
        return (float) ((double) frame / fps);
    }

    /** The latest step in a row's language that is not after the row; empty if there is none. */
    static String languageSubtaskOf(JsonNode row) {
        return row.path(Feature.LANGUAGE)
                .valueStream()
                .filter(entry -> isSubtask(entry)
                        && entry.path("timestamp").floatValue()
                                <= row.path(Feature.TIMESTAMP).floatValue())
                .max(Comparator.comparingDouble(entry -> entry.path("timestamp").asDouble()))
                .map(entry -> entry.path("content").asText())
                .orElse("");
    }

    /** Of a row that was filled. Frames before the first step have the empty text. */
    public String textOf(JsonNode row) {
        int begun = row.path(Feature.SUBTASK_INDEX).asInt();
        return begun == 0 ? "" : steps.get(begun - 1).text();
    }

    /** Language of other styles stays. */
    public void fill(ObjectNode row, int frame) {
        int begun = 0;
        while (begun < steps.size() && steps.get(begun).start() <= frame) {
            begun++;
        }
        ArrayNode language = row.arrayNode().addAll(entries);
        for (JsonNode entry : row.path(Feature.LANGUAGE)) {
            if (!isSubtask(entry)) {
                language.add(entry);
            }
        }
        row.put(Feature.SUBTASK_INDEX, begun).set(Feature.LANGUAGE, language);
    }

    private static boolean isSubtask(JsonNode entry) {
        return entry.path("style").asText().equals(STYLE);
    }

    /** Finds the steps in an episode's rows, from whichever column has them. */
    public static final class Reader {
        private final Dataset dataset;
        private final List<Subtask> fromLanguage = new ArrayList<>();
        private final List<Subtask> indexed = new ArrayList<>();
        private int frame;
        private int current = -1;

        public Reader(Dataset dataset) {
            this.dataset = dataset;
        }

        public void add(JsonNode row) {
            if (frame == 0) {
                for (JsonNode entry : row.path(Feature.LANGUAGE)) {
                    if (isSubtask(entry)) {
                        // The first frame that is not before it, allowing for the rounding of floats.
                        double start = Math.ceil(entry.path("timestamp").asDouble()
                                        * dataset.info().fps()
                                - 0.01);
                        fromLanguage.add(new Subtask(entry.path("content").asText(), (int) start));
                    }
                }
            }
            int index = row.path(Feature.SUBTASK_INDEX).asInt(-1);
            if (index != current && index >= 0 && index < dataset.subtasks().size()) {
                indexed.add(new Subtask(dataset.subtasks().get(index), frame));
            }
            current = index;
            frame++;
        }

        public List<Subtask> steps() {
            return Subtask.within(fromLanguage.isEmpty() ? indexed : fromLanguage, frame);
        }
    }
}

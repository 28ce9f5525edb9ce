package dev.teleopd.learning.dataset.format;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.parquet.Columns;
import dev.teleopd.learning.dataset.parquet.TableReader;
import dev.teleopd.learning.dataset.parquet.TableWriter;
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
import java.util.stream.IntStream;

/** A table of texts that frames refer to by position: the tasks, or the subtasks. */
public final class LabelTable {
    public static final String TASK = "task";
    public static final String SUBTASK = "subtask";

    /** Without this, pandas does not make the text the index, and lerobot hands out numbers for tasks. */
    private static final String PANDAS = """
            {"index_columns":["KIND"],"columns":[\
            {"name":"KIND_index","field_name":"KIND_index","pandas_type":"int64","numpy_type":"int64","metadata":null},\
            {"name":"KIND","field_name":"KIND","pandas_type":"unicode","numpy_type":"object","metadata":null}]}""";

    private final String kind;
    private final List<String> texts;
    private final Map<String, Integer> positions = new HashMap<>();

    public LabelTable(String kind, List<String> texts) {
        this.kind = kind;
        this.texts = new ArrayList<>(texts);
        for (int i = 0; i < texts.size(); i++) {
            positions.putIfAbsent(texts.get(i), i);
        }
    }

    public static String file(String kind, DatasetInfo info) {
        return "meta/" + kind + (info.isV3() ? "s.parquet" : "s.jsonl");
    }

    /** Empty if there is no such table. */
    public static List<String> read(String kind, Path root, DatasetInfo info) throws IOException {
        Path file = root.resolve(file(kind, info));
        if (!Files.exists(file)) {
            return List.of();
        }
        List<ObjectNode> rows = new ArrayList<>();
        if (info.isV3()) {
            try (TableReader table = new TableReader(file, column -> true)) {
                for (ObjectNode row = table.next(); row != null; row = table.next()) {
                    rows.add(row);
                }
            }
        } else {
            rows.addAll(JsonFiles.readLines(file));
            rows.sort(Comparator.comparingInt(row -> row.path(kind + "_index").asInt()));
        }
        // Before pandas was told the index's name, it made one up.
        return rows.stream()
                .map(row -> row.path(row.has(kind) ? kind : "__index_level_0__").asText())
                .toList();
    }

    /** Adds the text if it is new. */
    public int indexOf(String text) {
        return positions.computeIfAbsent(text, added -> {
            texts.add(added);
            return texts.size() - 1;
        });
    }

    public List<String> texts() {
        return List.copyOf(texts);
    }

    public void write(Path root, DatasetInfo info) throws IOException {
        if (texts.isEmpty()) {
            return;
        }
        Path file = root.resolve(file(kind, info));
        List<ObjectNode> rows = IntStream.range(0, texts.size())
                .mapToObj(i -> Json.object().put(kind + "_index", i).put(kind, texts.get(i)))
                .toList();
        if (!info.isV3()) {
            JsonFiles.writeLines(file, rows);
            return;
        }
        try (TableWriter table = new TableWriter(
                file,
                List.of(Columns.int64(kind + "_index"), Columns.text(kind)),
                Map.of("pandas", PANDAS.replace("KIND", kind)))) {
            for (ObjectNode row : rows) {
                table.add(row);
            }
        }
    }
}

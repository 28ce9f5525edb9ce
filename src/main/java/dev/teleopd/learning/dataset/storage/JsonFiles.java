package dev.teleopd.learning.dataset.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.support.TextFile;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A dataset's JSON files. Python writes NaN into them, and people edit them. */
public final class JsonFiles {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private JsonFiles() {}

    public static ObjectNode read(Path file) throws IOException {
        try (BufferedReader text = open(file)) {
            return parse(text.lines().collect(Collectors.joining("\n")), file, 0);
        }
    }

    public static List<ObjectNode> readLines(Path file) throws IOException {
        List<ObjectNode> objects = new ArrayList<>();
        try (BufferedReader text = open(file)) {
            int before = 0;
            for (String line = text.readLine(); line != null; line = text.readLine(), before++) {
                if (!line.isBlank()) {
                    objects.add(parse(line, file, before));
                }
            }
        }
        return objects;
    }

    public static void write(Path file, JsonNode json) throws IOException {
        Files.write(
                DurableFiles.withParent(file),
                MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(json));
    }

    public static void writeLines(Path file, List<? extends JsonNode> objects) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(DurableFiles.withParent(file)))) {
            for (JsonNode object : objects) {
                out.write(MAPPER.writeValueAsBytes(object));
                out.write('\n');
            }
        }
    }

    public static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    private static BufferedReader open(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException(file + " is missing");
        }
        return TextFile.reader(Files.newInputStream(file));
    }

    private static ObjectNode parse(String text, Path file, int linesBefore) throws IOException {
        if (text.contains("\uFFFD")) {
            try {
                UTF_8.newDecoder().decode(ByteBuffer.wrap(Files.readAllBytes(file)));
            } catch (CharacterCodingException e) {
                throw new IOException(file + " is not UTF-8 text", e);
            }
        }
        try {
            if (MAPPER.readTree(text) instanceof ObjectNode object) {
                return object;
            }
            throw new IOException(file + " holds no JSON object in line " + (linesBefore + 1));
        } catch (JsonProcessingException e) {
            int line =
                    linesBefore + (e.getLocation() == null ? 1 : e.getLocation().getLineNr());
            throw new IOException(file + " is not valid JSON in line " + line, e);
        }
    }
}

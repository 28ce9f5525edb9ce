package dev.teleopd.app.setup;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Json;
import dev.teleopd.support.PrivateFile;
import dev.teleopd.support.Text;
import dev.teleopd.support.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the {@link Progress} across restarts. Nothing but the wizard reads it. */
final class ProgressFile {
    private static final Logger LOG = LoggerFactory.getLogger(ProgressFile.class);
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .visibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY)
            .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
            .build();

    private final Path file;
    private String written = "";

    ProgressFile(Path stateDirectory) {
        this.file = stateDirectory.resolve("setup-progress.json");
    }

    /** Empty if there is none. Throws {@link ConfigException} for one that cannot be used. */
    Optional<Progress> load() {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try {
            JsonNode stored = Json.parse(TextFile.read(file));
            if (stored.path("version").asInt() != Progress.VERSION) {
                throw new ConfigException(file + " is from another version of teleopd");
            }
            return Optional.of(MAPPER.treeToValue(stored, Progress.class));
        } catch (BadMessageException | JsonProcessingException e) {
            throw new ConfigException(file + " is damaged", e);
        }
    }

    void save(Progress progress) {
        String text = MAPPER.valueToTree(progress).toPrettyString() + "\n";
        if (!text.equals(written)) {
            PrivateFile.write(file, text);
            written = text;
        }
    }

    void delete() {
        written = "";
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            LOG.warn("Cannot delete {}: {}", file, Text.reason(e));
        }
    }
}

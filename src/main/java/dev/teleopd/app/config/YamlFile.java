package dev.teleopd.app.config;

import static java.util.Objects.requireNonNull;

import dev.teleopd.support.ConfigException;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.Secrets;
import dev.teleopd.support.Text;
import dev.teleopd.support.TextFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Turns YAML into {@link ConfigValue}s that know their lines. Tags are ignored, so no object is ever constructed. */
final class YamlFile {
    private static final String BUNDLED = "built-in ";
    private static final int MAX_DEPTH = 16;
    private static final int MAX_VALUES = 100_000;
    private static final Pattern EXCERPT =
            Pattern.compile("(?s)(?:(?<=undefined alias|tag handle)|, but found(?! '?<)).*");

    private final String name;
    private final Path directory;
    private int values;

    private YamlFile(String name, Path directory) {
        this.name = name;
        this.directory = directory;
    }

    static ConfigValue read(Path file) {
        return new YamlFile(
                        file.toString(), requireNonNull(file.toAbsolutePath().getParent()))
                .parse(TextFile.read(file));
    }

    /** A file of {@code config/} as it ships in the jar. */
    static Optional<ConfigValue> bundled(String path) {
        return TextFile.bundled(path).map(new YamlFile(BUNDLED + path, Path.of(""))::parse);
    }

    static boolean isBundled(ConfigValue value) {
        return value.origin().startsWith(BUNDLED) && value.directory().equals(Path.of(""));
    }

    /** The bundled file of that name in the folder, unless the value is a path. */
    static Optional<ConfigValue> builtIn(String folder, ConfigValue name) {
        return name.lowerCase().matches("[\\w-]+")
                ? bundled(folder + "/" + name.lowerCase() + ".yaml")
                : Optional.empty();
    }

    private ConfigValue parse(String text) {
        try {
            // Editors and web pages leave no-break spaces behind, which YAML would take for a part of the key.
            return new Compose(
                            LoadSettings.builder().setSchema(new CoreSchema()).build())
                    .composeString(text.replace('\u00A0', ' '))
                    .map(root -> convert(root, root, "", 0))
                    .orElse(new ConfigValue(name + ":1", "", directory, null, null, null));
        } catch (MarkedYamlEngineException e) {
            String advice = e.getProblem().contains("TAB")
                    ? "indent with spaces"
                    : "check the indentation, colons and quotes here and on the line before";
            // The cause is left out and the problem cut short, since both quote the file, which may hold secrets.
            String problem = EXCERPT.matcher(e.getProblem()).replaceFirst("");
            throw new ConfigException(
                    origin(e.getProblemMark()) + ": not valid YAML (" + Text.oneLine(problem, 120) + "); " + advice);
        } catch (YamlEngineException e) {
            throw new ConfigException(name + ": not valid YAML (" + Text.reason(e) + "); save it as plain text", e);
        } catch (StackOverflowError e) {
            throw new ConfigException(name + ": it is nested too deeply to be settings", e);
        }
    }

    /** A mapping's value takes the line of its key, which is where a reader would look. */
    private ConfigValue convert(Node node, Node key, String path, int depth) {
        String origin = origin(key.getStartMark());
        if (depth > MAX_DEPTH || ++values > MAX_VALUES) {
            throw new ConfigException(
                    origin + ": it is nested or repeated too much to be settings; remove the aliases");
        }
        if (node instanceof SequenceNode list) {
            List<ConfigValue> items = list.getValue().stream()
                    .map(item -> convert(item, item, path, depth + 1))
                    .toList();
            return new ConfigValue(origin, path, directory, null, items, null);
        }
        if (node instanceof MappingNode mapping) {
            Map<String, ConfigValue> fields = new LinkedHashMap<>();
            for (NodeTuple entry : mapping.getValue()) {
                String field = entry.getKeyNode() instanceof ScalarNode scalar ? scalar.getValue() : "?";
                // A misplaced colon or comma makes a key of an address.
                String shown = Secrets.hideInValue(field);
                String fieldPath = path.isEmpty() ? shown : path + "." + shown;
                ConfigValue value = convert(entry.getValueNode(), entry.getKeyNode(), fieldPath, depth + 1);
                ConfigValue earlier = fields.put(field, value);
                if (earlier != null) {
                    throw value.error("is also given at " + earlier.origin() + "; remove one");
                }
            }
            return new ConfigValue(origin, path, directory, null, null, fields);
        }
        String text = node instanceof ScalarNode scalar && !node.getTag().equals(Tag.NULL) ? scalar.getValue() : null;
        return new ConfigValue(origin, path, directory, text, null, null);
    }

    private String origin(Optional<Mark> mark) {
        return name + ":" + mark.map(at -> at.getLine() + 1).orElse(1);
    }
}

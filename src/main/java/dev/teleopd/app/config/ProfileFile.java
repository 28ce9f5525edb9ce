package dev.teleopd.app.config;

import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.geometry.Urdf;
import dev.teleopd.hardware.Drivers;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.Text;
import dev.teleopd.support.TextFile;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds a profile's YAML, with all that it extends, and its URDF. */
final class ProfileFile {
    private static final int VERSION = 2;
    private static final int MAX_EXTENDED_FILES = 8;
    private static final List<String> SECTIONS = List.of(
            "version",
            "extends",
            "name",
            "urdf",
            "commands",
            "arms",
            "lift",
            "head",
            "base",
            "cameras",
            "lerobot",
            "sim_position",
            "limits");

    private ProfileFile() {}

    /** With its version and its sections checked. */
    static ConfigValue read(ConfigValue nameOrPath) {
        return read(nameOrPath, 0);
    }

    private static ConfigValue read(ConfigValue nameOrPath, int depth) {
        if (depth > MAX_EXTENDED_FILES) {
            throw nameOrPath.error("leads in a circle, or through more than " + MAX_EXTENDED_FILES + " files");
        }
        ConfigValue root = YamlFile.builtIn("robots", nameOrPath).orElseGet(() -> YamlFile.read(nameOrPath.asFile()));
        root.checkVersion(VERSION);
        Set<String> sections = new LinkedHashSet<>(SECTIONS);
        Drivers.ALL.forEach(type -> sections.addAll(type.profileSections()));
        ConfigValue parent = root.withKeys(sections).get("extends");
        return parent.isSet() ? merged(read(parent, depth + 1), root) : root;
    }

    /** Mappings are merged key by key. Anything else in {@code own} replaces what is inherited, even an empty value. */
    static ConfigValue merged(ConfigValue inherited, ConfigValue own) {
        if (inherited.fields() == null || own.fields() == null) {
            return own;
        }
        Map<String, ConfigValue> fields = new LinkedHashMap<>(inherited.asMap());
        own.asMap().forEach((key, value) -> {
            if (value.isSet()) {
                fields.merge(key, value, ProfileFile::merged);
            } else {
                fields.remove(key);
            }
        });
        return own.withFields(fields);
    }

    static KinematicTree urdf(ConfigValue root) {
        ConfigValue urdf = root.get("urdf");
        // From version 2 on, a copy of a built-in profile needs no copy of its URDF.
        boolean mayBeBuiltIn = YamlFile.isBundled(urdf)
                || (root.get("version").asNumberOr(1, 1, VERSION) > 1 && !Files.exists(urdf.asPath()));
        Optional<String> builtIn = mayBeBuiltIn && urdf.asText().matches("[\\w-]+\\.urdf")
                ? TextFile.bundled("robots/" + urdf.asText())
                : Optional.empty();
        String xml = builtIn.orElseGet(() -> TextFile.read(urdf.asFile()));
        try {
            return Urdf.parse(xml);
        } catch (IllegalArgumentException e) {
            throw new ConfigException(urdf.asPath() + ": " + Text.reason(e), e);
        }
    }
}

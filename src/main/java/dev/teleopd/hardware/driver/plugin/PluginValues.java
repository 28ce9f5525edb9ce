package dev.teleopd.hardware.driver.plugin;

import dev.teleopd.geometry.Range;
import dev.teleopd.robot.PluginSettings;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** A plug-in's settings, with the same checks and messages as teleopd's own. */
public record PluginValues(ConfigValue values) implements PluginSettings {
    /** The message for a wrong number spells out both bounds, which an endless one would break. */
    private static final Range PRINTABLE_RANGE = new Range(-1e15, 1e15);

    public static PluginSettings of(ConfigValue values, Set<String> keys) {
        if (keys.isEmpty() && !values.asMap().isEmpty()) {
            throw values.error("is given, but the plug-in takes no settings here; remove it");
        }
        return new PluginValues(values.withKeys(new TreeSet<>(keys)));
    }

    @Override
    public boolean has(String key) {
        return values.get(key).isSet();
    }

    @Override
    public String text(String key) {
        return values.get(key).asText();
    }

    @Override
    public double number(String key, double min, double max) {
        return values.get(key).asNumber(PRINTABLE_RANGE.clamp(min), PRINTABLE_RANGE.clamp(max));
    }

    @Override
    public int wholeNumber(String key, int min, int max) {
        return values.get(key).asInt(min, max);
    }

    @Override
    public boolean flag(String key) {
        return values.get(key).asBoolean();
    }

    @Override
    public Path path(String key) {
        return values.get(key).asPath();
    }

    @Override
    public List<String> texts(String key) {
        return values.get(key).asList().stream().map(ConfigValue::asText).toList();
    }

    @Override
    public PluginSettings section(String key, Set<String> keys) {
        return of(values.get(key), keys);
    }

    @Override
    public RuntimeException mistake(String key, String problem) {
        return values.get(key).error(Text.oneLine(problem, 300));
    }
}

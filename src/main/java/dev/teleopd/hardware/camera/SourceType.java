package dev.teleopd.hardware.camera;

import java.util.Map;
import java.util.function.Function;

/**
 * A kind of camera source, as the list {@code CameraSources.ALL} holds it.
 *
 * @param description how messages list it
 * @param example a source of this kind, with placeholders in capitals for what must exist outside teleopd
 * @param pattern a regular expression for the sources, in lower case, that ask for this kind, even with a mistake
 * @param reader checks the settings, and opens nothing
 * @param settings its own keys in a camera's entry, with their defaults. An empty text gives none.
 */
public record SourceType(
        String description,
        String example,
        String pattern,
        Function<SourceSettings, SourceSpec> reader,
        Map<String, String> settings) {
    /** A source that is one word, and has no keys of its own. */
    public static SourceType named(String name, Function<SourceSettings, SourceSpec> reader) {
        return new SourceType(name, name, name, reader, Map.of());
    }
}

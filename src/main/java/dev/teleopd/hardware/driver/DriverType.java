package dev.teleopd.hardware.driver;

import dev.teleopd.support.ConfigValue;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A built-in driver, as the list {@code Drivers.ALL} holds it.
 *
 * @param syntax a name, as {@code sim}; a scheme with placeholders in capitals, as {@code tcp://HOST:PORT}; or a name
 *     that may have more after it, as {@code so101[:DEVICE]}
 * @param reader checks the settings, and opens nothing
 * @param settings its keys in the section {@code robot}, with their defaults, which come before those of {@code
 *     teleopd.yaml}. An empty text gives none. The key {@code profile} gives the driver a default profile.
 * @param profileSections the sections of a robot profile that are this driver's to read
 */
public record DriverType(
        String syntax,
        Function<DriverSettings, DriverSpec> reader,
        Map<String, String> settings,
        List<String> profileSections) {
    public DriverType(String syntax, Function<DriverSettings, DriverSpec> reader) {
        this(syntax, reader, Map.of(), List.of());
    }

    public boolean hasScheme() {
        return syntax.matches("[^\\[]*:.*");
    }

    /** Whether {@code --robot} asks for this driver, even with a mistake after the scheme. */
    public boolean matches(ConfigValue driver) {
        String name = syntax.split("[\\[:]", 2)[0];
        return (!hasScheme() && driver.lowerCase().equals(name))
                || (syntax.contains(":") && driver.lowerCase().startsWith(name + ":"));
    }
}

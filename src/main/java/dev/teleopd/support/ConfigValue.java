package dev.teleopd.support;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A value of a settings file, a variable or a flag, which knows where it came from.
 *
 * @param origin such as {@code robot.yaml:12} or {@code --port}
 * @param path the keys that lead to it, joined by dots
 * @param directory what relative paths in it start from
 * @param text set if it is a scalar; {@code items} if a list; {@code fields} if a mapping; none if it is unset
 */
public record ConfigValue(
        String origin,
        String path,
        Path directory,
        @Nullable String text,
        @Nullable List<ConfigValue> items,
        @Nullable Map<String, ConfigValue> fields) {
    public static final ConfigValue UNSET = new ConfigValue("", "", Path.of(""), null, null, null);
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    public static ConfigValue scalar(String origin, String text) {
        return new ConfigValue(origin, "", Path.of(""), text, null, null);
    }

    public boolean isSet() {
        return text != null || items != null || fields != null;
    }

    /** This value, or the other where this is unset. */
    public ConfigValue or(ConfigValue other) {
        return isSet() ? this : other;
    }

    /** This value, or the text where this is unset and the text is neither null nor empty. */
    public ConfigValue orText(@Nullable String other) {
        return isSet() || other == null || other.isEmpty() ? this : withText(other);
    }

    /** Another scalar, whose mistakes are reported at this value's place. */
    public ConfigValue withText(String other) {
        return new ConfigValue(origin, path, directory, other, null, null);
    }

    /** Another mapping at this value's place. */
    public ConfigValue withFields(Map<String, ConfigValue> others) {
        return new ConfigValue(origin, path, directory, null, null, others);
    }

    public Optional<ConfigValue> optional() {
        return isSet() ? Optional.of(this) : Optional.empty();
    }

    /** A field of this mapping; unset if it has none of that name. */
    public ConfigValue get(String key) {
        String keyPath = path.isEmpty() ? key : path + "." + key;
        return asMap().getOrDefault(key, new ConfigValue(origin, keyPath, directory, null, null, null));
    }

    /** Refuses every key but these. */
    public ConfigValue withKeys(String... known) {
        return withKeys(List.of(known));
    }

    public ConfigValue withKeys(Collection<String> known) {
        asMap().forEach((key, field) -> {
            if (!known.contains(key)) {
                throw field.error("is not a known key; " + SpellingSuggestions.advice(key, known));
            }
        });
        return this;
    }

    public Map<String, ConfigValue> asMap() {
        if (fields == null && isSet()) {
            throw mustBe("a mapping of keys, each on an indented line as key: value");
        }
        return fields == null ? Map.of() : fields;
    }

    public List<ConfigValue> asList() {
        if (items == null) {
            throw mustBe("a list, such as [a, b]");
        }
        return items;
    }

    public String asText() {
        if (text == null || text.isBlank()) {
            throw mustBe("a text");
        }
        return text.strip();
    }

    public String asOneOf(Collection<String> known, String kind) {
        if (!known.contains(asText())) {
            throw error("names no " + kind + ": " + Text.quote(asText()) + "; "
                    + SpellingSuggestions.advice(asText(), known));
        }
        return asText();
    }

    public Path asPath() {
        if (isAddress()) {
            throw mustBe("a path on this machine");
        }
        return resolved();
    }

    /** Such a value must not be taken for a path, which messages show whole. */
    public boolean isAddress() {
        return Secrets.looksLikeAddress(asText()) && !Files.exists(resolved());
    }

    private Path resolved() {
        try {
            return directory.resolve(
                    asText().replaceFirst("^~(?=/|$)", Matcher.quoteReplacement(System.getProperty("user.home"))));
        } catch (InvalidPathException e) {
            throw mustBe("a path that this system's locale can spell");
        }
    }

    public Path asFile() {
        if (!Files.isRegularFile(asPath())) {
            throw error("names " + asPath() + ", which is not a file; correct the path");
        }
        return asPath();
    }

    /** Where to listen. */
    public InetSocketAddress asAddress(int port) {
        if (lowerCase().equals("all")) {
            return new InetSocketAddress(port);
        }
        InetAddress address = lowerCase().equals("localhost")
                ? InetAddress.getLoopbackAddress()
                : NetUtil.createInetAddressFromIpAddressString(lowerCase());
        if (address == null) {
            throw mustBe("an IP address of this machine, localhost or all");
        }
        return new InetSocketAddress(address, port);
    }

    public boolean asBoolean() {
        return switch (lowerCase()) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw mustBe("true or false");
        };
    }

    public double asNumber(double min, double max) {
        double number = NUMBER.matcher(lowerCase()).matches() ? Double.parseDouble(lowerCase()) : Double.NaN;
        if (!(number >= min && number <= max)) {
            throw mustBe("a number from " + Text.number(min) + " to " + Text.number(max));
        }
        return number;
    }

    public double asNumberOr(double unset, double min, double max) {
        return isSet() ? asNumber(min, max) : unset;
    }

    public int asInt(int min, int max) {
        long number = lowerCase().matches("[-+]?\\d{1,9}") ? Long.parseLong(lowerCase()) : Long.MAX_VALUE;
        if (number < min || number > max) {
            throw mustBe("a whole number from " + min + " to " + max);
        }
        return (int) number;
    }

    public List<ConfigValue> asList(int count, String ofWhat) {
        if (items == null || items.size() != count) {
            throw mustBe("a list of " + count + " " + ofWhat);
        }
        return items;
    }

    public double[] asNumbers(int count, double bound) {
        return asList(count, "numbers").stream()
                .mapToDouble(item -> item.asNumber(-bound, bound))
                .toArray();
    }

    /** A file without a version is taken to be of the first. */
    public void checkVersion(int newest) {
        ConfigValue version = get("version");
        if (version.isSet() && version.asInt(1, 1000) > newest) {
            throw version.error(
                    "is " + version.text + ", but this teleopd reads up to " + newest + "; upgrade teleopd");
        }
    }

    /** The scalar for comparing with keywords; empty if it is none. */
    public String lowerCase() {
        return text == null ? "" : text.strip().toLowerCase(Locale.ROOT);
    }

    public ConfigException mustBe(String wanted) {
        if (!isSet()) {
            return error("is missing; give " + wanted);
        }
        String found = text != null ? Text.quote(text) : items != null ? "a list of " + items.size() : "a mapping";
        return error("must be " + wanted + ", not " + found);
    }

    public ConfigException error(String problem) {
        return new ConfigException(origin + (path.isEmpty() ? " " : ": " + Text.oneLine(path, 100) + " ") + problem);
    }
}

package dev.teleopd.app.config;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.CameraSources;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.FileSource;
import dev.teleopd.hardware.camera.SourceSettings;
import dev.teleopd.hardware.camera.SourceSpec;
import dev.teleopd.hardware.camera.SourceType;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.Text;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Reads the list of cameras. */
final class CameraReader {
    private static final int MAX_CAMERAS = 16;
    /** OpenH264's limit, for the browser and for recording. */
    private static final int MAX_PIXELS = 4096 * 2304;

    private final Set<String> keys;
    private final Function<String, ConfigValue> defaults;
    private final DriverSpec driver;
    private final RobotProfile profile;

    CameraReader(Set<String> keys, Function<String, ConfigValue> defaults, DriverSpec driver, RobotProfile profile) {
        this.keys = keys;
        this.defaults = defaults;
        this.driver = driver;
        this.profile = profile;
    }

    /** Cameras given by flag replace the list, and keep what the file says of their name besides the source. */
    List<CameraSettings> read(ConfigValue listed, Overrides overrides) {
        // Also entries that the flags leave unused must be right.
        listed.asMap().forEach((name, entry) -> camera(name, entry, ConfigValue.scalar(entry.origin(), "mock")));
        Map<String, ConfigValue> sources = new LinkedHashMap<>();
        for (ConfigValue flag : overrides.cameras()) {
            String[] parts = flag.asText().split("=", 2);
            if (parts.length < 2 || parts[0].matches("(?s).*[:/@?].*")) {
                throw flag.mustBe("NAME=SOURCE, such as head=/dev/video0");
            }
            if (sources.put(parts[0], ConfigValue.scalar(flag.origin() + " " + Text.oneLine(parts[0], 40), parts[1]))
                    != null) {
                throw flag.error("names " + Text.quote(parts[0]) + " twice; give each camera its own name");
            }
        }
        if (sources.isEmpty() && overrides.isDemo()) {
            profile.cameraLinks()
                    .keySet()
                    .forEach(name ->
                            sources.put(name, ConfigValue.scalar("--demo", driver.hasScene() ? "sim" : "mock")));
        } else if (sources.isEmpty()) {
            listed.asMap()
                    .forEach((name, entry) -> sources.put(name, entry.text() != null ? entry : field(entry, "source")));
        }
        if (sources.size() > MAX_CAMERAS) {
            throw listed.error("has more than " + MAX_CAMERAS + " cameras; remove some");
        }
        return sources.entrySet().stream()
                .map(camera -> camera(camera.getKey(), listed.get(camera.getKey()), camera.getValue()))
                .toList();
    }

    private CameraSettings camera(String name, ConfigValue entry, ConfigValue source) {
        if (!name.matches("[A-Za-z0-9][\\w-]{0,39}")) {
            throw (entry.isSet() ? entry : source).error("is no camera name; use up to 40 letters, digits, _ and -");
        }
        if (entry.text() == null) {
            entry.withKeys(keys);
        }
        ConfigValue rotation = field(entry, "rotation");
        if (!rotation.lowerCase().matches("0|90|180|270")) {
            throw rotation.mustBe("0, 90, 180 or 270");
        }
        int width = size(field(entry, "width"));
        int height = size(field(entry, "height"));
        if (width * height > MAX_PIXELS) {
            throw field(entry, "height").error("makes more pixels than 4096x2304, the most that H.264 takes here");
        }
        return new CameraSettings(
                name,
                source(name, entry, source),
                width,
                height,
                field(entry, "fps").asNumber(1, 120),
                rotation.asInt(0, 270),
                field(entry, "max_kbps").asInt(50, 50_000));
    }

    private ConfigValue field(ConfigValue entry, String key) {
        ConfigValue inherited = defaults.apply(key);
        return entry.text() == null ? entry.get(key).or(inherited) : inherited;
    }

    private SourceSpec source(String name, ConfigValue entry, ConfigValue given) {
        ConfigValue source = given.lowerCase().equals("auto")
                ? given.withText(driver.autoSource(name).orElse("/dev/video_" + name))
                : given;
        SourceType type = CameraSources.ALL.stream()
                .filter(known -> source.lowerCase().matches("(?s)" + known.pattern()))
                .reduce((earlier, later) -> later)
                .orElseGet(() -> existingFile(source));
        Function<String, ConfigValue> values =
                key -> field(entry, key).orText(type.settings().get(key));
        return type.reader().apply(new SourceSettings(name, source, values, driver, profile));
    }

    /** What no pattern matches may still be a file with an unusual name. */
    private static SourceType existingFile(ConfigValue source) {
        if (source.lowerCase().isEmpty() || !Files.isRegularFile(FileSource.path(source))) {
            throw source.mustBe(String.join(
                            ", ",
                            CameraSources.ALL.stream()
                                    .map(SourceType::description)
                                    .toList()) + " or auto");
        }
        return FileSource.TYPE;
    }

    /** I420 keeps one colour for two by two pixels. */
    private static int size(ConfigValue value) {
        if (value.asInt(16, 4096) % 2 != 0) {
            throw value.mustBe("an even number");
        }
        return value.asInt(16, 4096);
    }
}

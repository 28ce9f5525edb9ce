package dev.teleopd.app.config;

import dev.teleopd.hardware.camera.StreamAddress;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.hardware.driver.ros.RosProfileReader;
import dev.teleopd.support.ConfigValue;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.SourceSpec;
import dev.teleopd.support.Text;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the list of cameras. */
final class CameraReader {
    private static final int MAX_CAMERAS = 16;
    /** OpenH264's limit, for the browser and for recording. */
    private static final int MAX_PIXELS = 4096 * 2304;

    private static final String SOURCES =
            "a device index or path, an http:// stream, an existing picture or .mjpeg file, ros:TOPIC, mock, sim, feed or auto";

    private final ConfigValue userDefaults;
    private final ConfigValue defaults;
    private final DriverSpec driver;
    private final boolean simulated;
    private final RobotProfile profile;

    CameraReader(ConfigValue userDefaults, ConfigValue defaults, DriverSpec driver, RobotProfile profile) {
        this.userDefaults = userDefaults;
        this.defaults = defaults;
        this.driver = driver;
        this.simulated = driver.hasScene();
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
                    .forEach(name -> sources.put(name, ConfigValue.scalar("--demo", simulated ? "sim" : "mock")));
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
            entry.withKeys(defaults.asMap().keySet());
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
                source(name, source),
                width,
                height,
                field(entry, "fps").asNumber(1, 120),
                rotation.asInt(0, 270),
                field(entry, "max_kbps").asInt(50, 50_000));
    }

    private ConfigValue field(ConfigValue entry, String key) {
        ConfigValue inherited = userDefaults.get(key).or(defaults.get(key));
        return entry.text() == null ? entry.get(key).or(inherited) : inherited;
    }

    private SourceSpec source(String name, ConfigValue source) {
        String lower = source.lowerCase();
        if (lower.equals("sim") || (lower.equals("auto") && simulated)) {
            if (!simulated) {
                throw source.error("shows the simulated scene, but the robot is real; use mock, or --robot sim");
            }
            if (!profile.cameraLinks().containsKey(name)) {
                throw source.error("is simulated for a camera named " + name + ", but the robot's profile mounts only "
                        + String.join(", ", profile.cameraLinks().keySet())
                        + "; use one of these names, or the source mock");
            }
            return SourceSpec.Internal.SIM;
        }
        if (lower.startsWith("ros:")) {
            return rosTopic(source);
        }
        return switch (lower) {
            case "mock" -> SourceSpec.Internal.MOCK;
            case "feed" -> SourceSpec.Internal.FEED;
            case "auto" ->
                driver instanceof DriverSpec.Ros ros && ros.profile().cameras().containsKey(name)
                        ? new SourceSpec.Ros(
                                ros.address(),
                                requireNonNull(ros.profile().cameras().get(name)))
                        : new SourceSpec.Device("/dev/video_" + name);
            default -> outside(source);
        };
    }

    /** {@code ros:TOPIC} on the robot's rosbridge, or {@code ros:TOPIC@ws://HOST:PORT} on another. */
    private SourceSpec rosTopic(ConfigValue source) {
        String[] parts = source.asText().substring("ros:".length()).split("@", 2);
        String topic = RosProfileReader.topicName(source, parts[0].strip());
        if (parts.length == 2) {
            return new SourceSpec.Ros(
                    DriverReader.rosbridge(parts[1])
                            .orElseThrow(() -> source.mustBe("ros:TOPIC or ros:TOPIC@ws://HOST:PORT")),
                    topic);
        }
        if (driver instanceof DriverSpec.Ros ros) {
            return new SourceSpec.Ros(ros.address(), topic);
        }
        throw source.error(
                "is a ROS topic, but the robot is not on rosbridge; use --robot ws://HOST:9090, or ros:TOPIC@ws://HOST:9090");
    }

    private static SourceSpec outside(ConfigValue source) {
        String lower = source.lowerCase();
        if (lower.matches("(?s)https?://.*")) {
            return new SourceSpec.Http(StreamAddress.parse(source.asText())
                    .orElseThrow(() -> source.mustBe("a valid address, such as http://camera:8080/stream")));
        }
        if (lower.matches("(?s)[a-z][a-z0-9+.-]*://.*")) {
            throw source.error("is " + Text.quote(source.asText())
                    + ", but of addresses only http:// and https:// are supported; give the camera's MJPEG stream");
        }
        if (!lower.isEmpty() && source.isAddress()) {
            throw source.mustBe("an address that begins with http:// or https://, or a file");
        }
        // A file or a device may appear later, so one that is absent is no mistake if it is spelt like one.
        if (lower.matches(".*\\.(m?jpe?g|png|bmp|webp|tiff?)")) {
            return new SourceSpec.Recording(source.asPath());
        }
        if (lower.matches("\\d{1,3}") || lower.startsWith("/dev/")) {
            return new SourceSpec.Device(source.asText());
        }
        if (lower.isEmpty() || !Files.isRegularFile(source.asPath())) {
            throw source.mustBe(SOURCES);
        }
        return new SourceSpec.Recording(source.asPath());
    }

    /** I420 keeps one colour for two by two pixels. */
    private static int size(ConfigValue value) {
        if (value.asInt(16, 4096) % 2 != 0) {
            throw value.mustBe("an even number");
        }
        return value.asInt(16, 4096);
    }
}

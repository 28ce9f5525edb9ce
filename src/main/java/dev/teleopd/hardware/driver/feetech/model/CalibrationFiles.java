package dev.teleopd.hardware.driver.feetech.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import dev.teleopd.support.TextFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** LeRobot's calibration files: where they are, and what they hold. */
public final class CalibrationFiles {
    private CalibrationFiles() {}

    /** Where LeRobot looks, given these environment variables. */
    public static Path defaultRoot(Map<String, String> environment) {
        return variable(environment, "HF_LEROBOT_CALIBRATION")
                .orElseGet(() -> variable(environment, "HF_LEROBOT_HOME")
                        .orElseGet(() -> variable(environment, "HF_HOME")
                                .orElseGet(() -> variable(environment, "XDG_CACHE_HOME")
                                        .orElseGet(() -> home(environment).resolve(".cache"))
                                        .resolve("huggingface"))
                                .resolve("lerobot"))
                        .resolve("calibration"));
    }

    public static Path followers(Path root, BusProfile bus) {
        return root.resolve("robots").resolve(bus.lerobotName());
    }

    public static Path leaders(Path root) {
        return root.resolve("teleoperators/so_leader");
    }

    /** An arm of a pair has {@code _left} or {@code _right} after the id. */
    public static Path follower(Path root, BusProfile bus, String id, boolean ofPair) {
        return followers(root, bus).resolve(fileName(bus, id, ofPair));
    }

    public static Path leader(Path root, BusProfile bus, String id, boolean ofPair) {
        return leaders(root).resolve(fileName(bus, id, ofPair));
    }

    /** Throws {@link ConfigException} for a file that is not a calibration. */
    public static Calibration read(Path file) {
        try {
            JsonNode root = Json.parse(TextFile.read(file));
            if (!root.isObject() || root.isEmpty()) {
                throw new BadMessageException("it names no motors");
            }
            Map<String, Calibration.Motor> motors = new LinkedHashMap<>();
            for (Map.Entry<String, JsonNode> motor : root.properties()) {
                motors.put(
                        motor.getKey(),
                        new Calibration.Motor(
                                whole(motor, "id", 0, 253),
                                whole(motor, "homing_offset", -2047, 2047),
                                whole(motor, "range_min", 0, Calibration.MAX_TICKS),
                                whole(motor, "range_max", 0, Calibration.MAX_TICKS)));
            }
            return new Calibration(motors);
        } catch (BadMessageException e) {
            throw new ConfigException(file + " is not a LeRobot calibration: " + e.getMessage(), e);
        }
    }

    /** What {@link #read} reads. */
    public static String text(Calibration calibration) {
        ObjectNode root = Json.object();
        calibration
                .motors()
                .forEach((name, motor) -> root.putObject(name)
                        .put("id", motor.id())
                        .put("drive_mode", 0)
                        .put("homing_offset", motor.homingOffset())
                        .put("range_min", motor.min())
                        .put("range_max", motor.max()));
        return root.toPrettyString() + "\n";
    }

    private static String fileName(BusProfile bus, String id, boolean ofPair) {
        return id + (ofPair ? "_" + bus.side().key() : "") + ".json";
    }

    private static int whole(Map.Entry<String, JsonNode> motor, String key, int min, int max)
            throws BadMessageException {
        JsonNode value = motor.getValue().path(key);
        if (!value.canConvertToExactIntegral() || value.doubleValue() < min || value.doubleValue() > max) {
            throw new BadMessageException(
                    key + " of " + Text.quote(motor.getKey()) + " must be a whole number from " + min + " to " + max);
        }
        return value.intValue();
    }

    private static Optional<Path> variable(Map<String, String> environment, String name) {
        return Optional.ofNullable(environment.get(name))
                .filter(text -> !text.isBlank())
                .map(text -> text.startsWith("~/") ? home(environment).resolve(text.substring(2)) : Path.of(text));
    }

    private static Path home(Map<String, String> environment) {
        return Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")));
    }
}

package dev.teleopd.app.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.SetupSettings;
import dev.teleopd.hardware.serial.SerialPorts;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The settings that the wizard writes, and reads again when it is next opened. */
final class SettingsText {
    private static final String HEADER = """
            # Written by `teleopd setup`, which replaces this file when it is run again.
            # Your own settings file, TELEOPD_* variables and flags override it. Another --robot, and --demo, ignore it.
            """;
    private static final Map<String, String> COMMENTS = Map.of(
            "port", "By a name that the adapter keeps across reboots.",
            "calibration_id", "LeRobot's --robot.id, which names the calibration file.",
            "leader_calibration_id", "LeRobot's --teleop.id.",
            "reversed_joints", "Joints that turn the other way than the profile says.");
    private static final List<String> PORT_KEYS = List.of("port", "right_port", "leader_port", "right_leader_port");
    private static final List<String> ID_KEYS = List.of("calibration_id", "leader_calibration_id");

    private final Session session;
    /** The section {@code robot}. Values are texts or lists of them. */
    private final ObjectNode robot = Json.object();

    SettingsText(Session session) {
        this.session = session;
        String name = session.robot().name();
        robot.put("driver", name);
        session.settings().profileFor(name).ifPresent(profile -> robot.put("profile", profile));
        List<Role> roles = session.robot().roles();
        roles.forEach(role -> robot.put(role.portKey(), session.arm(role).port));
        roles.forEach(role -> robot.put(role.idKey(), session.calibrationId(role)));
        for (Role role : roles) {
            // A follower's joints have their side in the URDF. Both leaders share one.
            String prefix = role.leader() && role.ofPair() ? role.bus().side().key() + "_" : "";
            ArrayNode reversed = robot.withArrayProperty(role.key("reversed_joints"));
            role.bus().joints().stream()
                    .map(joint -> joint.joint().name())
                    .filter(session.arm(role).reversed::contains)
                    .forEach(joint -> reversed.add(prefix + joint));
        }
    }

    /** A new run begins from the settings in force. Throws {@link ConfigException}. */
    static Progress toProgress(SetupSettings settings) {
        ConfigValue saved = settings.saved();
        Optional<String> savedRobot =
                saved.get("robot").get("driver").optional().map(SetupSettings::driverName);
        Progress progress = new Progress();
        progress.robot = settings.own("driver")
                .filter(any -> settings.isRelevant())
                .map(SetupSettings::driverName)
                .or(() -> savedRobot)
                .orElse("");
        ConfigValue below = savedRobot.equals(Optional.of(progress.robot)) ? saved : ConfigValue.UNSET;
        Function<String, Optional<ConfigValue>> value =
                key -> settings.own(key).or(below.get("robot").get(key)::optional);
        progress.leaders = value.apply("leader_port").isPresent();
        ID_KEYS.forEach(key -> value.apply(key).ifPresent(id -> progress.calibrationIds.put(key, id.asText())));
        for (String key : PORT_KEYS) {
            Progress.Arm arm = new Progress.Arm();
            arm.port = settings.ownDevices().stream()
                    .skip(PORT_KEYS.indexOf(key))
                    .findFirst()
                    .or(() -> value.apply(key).map(port -> port.asPath().toString()))
                    .orElse("");
            value.apply(key.contains("leader") ? "leader_reversed_joints" : "reversed_joints").stream()
                    .flatMap(list -> words(list).stream())
                    .filter(joint -> joint.startsWith("right_") == key.startsWith("right_"))
                    .map(joint -> key.contains("leader") ? joint.replaceFirst("^(left|right)_", "") : joint)
                    .forEach(arm.reversed::add);
            progress.arms.put(key, arm);
        }
        saved.get("cameras")
                .asMap()
                .forEach((name, camera) -> progress.cameras.put(
                        name,
                        camera.text() != null
                                ? new Progress.Camera(camera.asText(), 0)
                                : new Progress.Camera(
                                        camera.get("source").asText(),
                                        camera.get("rotation").orText("0").asInt(0, 270))));
        return progress;
    }

    String yaml() {
        StringBuilder text = new StringBuilder(HEADER + "version: " + SetupSettings.VERSION + "\n\nrobot:\n");
        for (Map.Entry<String, JsonNode> entry : robot.properties()) {
            Optional.ofNullable(COMMENTS.get(entry.getKey()))
                    .ifPresent(comment -> text.append("  # " + comment + "\n"));
            // JSON is YAML too, and quotes whatever a name holds.
            text.append("  " + entry.getKey() + ": " + entry.getValue() + "\n");
        }
        Map<String, Progress.Camera> cameras = session.progress().cameras;
        text.append("\n# The size of most LeRobot datasets.\ncamera_defaults:\n  width: 640\n  height: 480\n");
        text.append(cameras.isEmpty() ? "\ncameras: {}\n" : "\n# By USB socket. The first is shown large.\ncameras:\n");
        cameras.forEach((name, camera) -> text.append("  " + Json.string(name) + ":\n    source: "
                + Json.string(camera.source()) + "\n    rotation: " + camera.rotation() + "\n"));
        return text.toString();
    }

    /** Where the user's own file, variables or flags say something else. */
    List<String> overridden() {
        SetupSettings settings = session.settings();
        Set<String> keys = new LinkedHashSet<>(List.of("driver", "profile"));
        robot.fieldNames().forEachRemaining(keys::add);
        keys.addAll(PORT_KEYS);
        List<String> found = new ArrayList<>();
        for (String key : keys) {
            settings.own(key)
                    .filter(own -> !agrees(key, own))
                    .ifPresent(own -> found.add(own.origin() + " sets robot." + key + " to "
                            + Text.quote(String.join(", ", words(own))) + "."));
        }
        settings.ownCameras()
                .ifPresent(own -> found.add(own.origin() + " lists the cameras, in place of those chosen here."));
        return found;
    }

    private boolean agrees(String key, ConfigValue own) {
        JsonNode written = robot.path(key);
        if (written.isArray()) {
            return Set.copyOf(words(own))
                    .equals(written.valueStream().map(JsonNode::asText).collect(Collectors.toSet()));
        }
        String name = session.robot().name();
        return switch (key) {
            case "driver" -> SetupSettings.driverName(own).equals(name) && devicesAgree();
            case "profile" ->
                written.isTextual()
                        || (own.lowerCase().equals(name)
                                && session.settings().own("driver").isPresent());
            default ->
                own.asText().equals(written.asText())
                        || (key.endsWith("port") && isSamePort(own.asPath().toString(), key));
        };
    }

    private boolean devicesAgree() {
        List<String> devices = session.settings().ownDevices();
        return IntStream.range(0, devices.size()).allMatch(at -> isSamePort(devices.get(at), PORT_KEYS.get(at)));
    }

    private boolean isSamePort(String device, String key) {
        return robot.has(key)
                && SerialPorts.isSame(Path.of(device), Path.of(robot.path(key).asText()));
    }

    /** A variable gives a list with commas. */
    private static List<String> words(ConfigValue value) {
        return value.items() != null
                ? value.asList().stream().map(ConfigValue::asText).toList()
                : List.of(value.asText().split("[\\s,]+", -1));
    }
}

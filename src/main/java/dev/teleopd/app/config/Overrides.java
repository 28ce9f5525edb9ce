package dev.teleopd.app.config;

import dev.teleopd.robot.Robot;
import dev.teleopd.support.ConfigValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What overrides the settings file: a flag first, then its {@code TELEOPD_*} variable. */
public final class Overrides {
    private static final Pattern CAMERA_GAP = Pattern.compile("[\\s,]+(?=[\\w-]+=)");
    private static final Pattern NAME_AND_SOURCE = Pattern.compile("(?i)[\\w-]+=(?:[/.~]|ros:|[a-z]+://"
            + "|(?:\\d{1,3}|mock|sim|feed|auto|[^,@]*\\.(?:m?jpe?g|png|bmp|webp|tiff?))(?:$|[\\s,]))");

    private final Map<String, String> flags = new HashMap<>();
    private final List<String> cameraFlags = new ArrayList<>();
    private final Map<String, String> environment;
    private @Nullable Robot robot;

    public Overrides(Map<String, String> environment) {
        this.environment = environment;
    }

    public Overrides copy() {
        Overrides copy = new Overrides(environment);
        copy.flags.putAll(flags);
        copy.cameraFlags.addAll(cameraFlags);
        copy.robot = robot;
        return copy;
    }

    /** {@code flag} is without its dashes. A null value leaves the flag unset. */
    public Overrides flag(String flag, @Nullable String value) {
        if (value != null) {
            flags.put(flag, value);
        }
        return this;
    }

    public Overrides camera(String nameAndSource) {
        cameraFlags.add(nameAndSource);
        return this;
    }

    public Overrides robot(Robot own) {
        robot = own;
        return this;
    }

    Optional<Robot> robot() {
        return Optional.ofNullable(robot);
    }

    /** {@code --demo} stands for some flags, so it outranks variables and the file, but not a flag that is given. */
    Optional<ConfigValue> get(String flag) {
        Map<String, String> demo = Map.of("bind", "127.0.0.1", "no-auth", "true", "robot", "sim");
        if (flags.containsKey(flag)) {
            return Optional.of(ConfigValue.scalar("--" + flag, flags.get(flag)));
        }
        if (demo.containsKey(flag) && isDemo()) {
            return Optional.of(ConfigValue.scalar("--demo", demo.get(flag)));
        }
        return variable("TELEOPD_" + flag.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    boolean isDemo() {
        return get("demo").map(ConfigValue::asBoolean).orElse(false);
    }

    /** Each is {@code NAME=SOURCE}; empty if the file decides. */
    List<ConfigValue> cameras() {
        if (!cameraFlags.isEmpty() || isDemo()) {
            return cameraFlags.stream()
                    .map(camera -> ConfigValue.scalar("--camera", camera))
                    .toList();
        }
        return variable("TELEOPD_CAMERA").stream()
                .flatMap(all ->
                        splitCameras(all.asText()).stream().map(camera -> ConfigValue.scalar(all.origin(), camera)))
                .toList();
    }

    /** A password or a query may hold what looks like the next camera, so after an address a source must follow. */
    private static List<String> splitCameras(String all) {
        List<String> cameras = new ArrayList<>();
        int start = 0;
        Matcher gap = CAMERA_GAP.matcher(all);
        while (gap.find()) {
            String camera = all.substring(start, gap.start());
            if (!camera.contains("://")
                    || gap.group().chars().anyMatch(Character::isWhitespace)
                    || NAME_AND_SOURCE.matcher(all.substring(gap.end())).lookingAt()) {
                cameras.add(camera);
                start = gap.end();
            }
        }
        cameras.add(all.substring(start));
        return cameras;
    }

    Optional<ConfigValue> variable(String name) {
        return Optional.ofNullable(environment.get(name))
                .filter(text -> !text.isBlank())
                .map(text -> ConfigValue.scalar(name, text));
    }
}

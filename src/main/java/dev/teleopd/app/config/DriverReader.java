package dev.teleopd.app.config;

import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.hardware.driver.plugin.PluginValues;
import dev.teleopd.hardware.driver.ros.RosProfileReader;
import dev.teleopd.support.ConfigValue;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Range;
import dev.teleopd.hardware.driver.mujoco.MujocoSettings;
import dev.teleopd.hardware.driver.plugin.PluginLoader;
import dev.teleopd.hardware.driver.sim.Flaw;
import dev.teleopd.support.ConfigException;
import dev.teleopd.hardware.driver.ros.RosbridgeAddress;
import dev.teleopd.support.Text;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads which driver moves the robot, and that driver's own settings. */
final class DriverReader {
    private static final String DRIVERS = "sim, log, tcp://HOST:PORT, ws://HOST:PORT, mujoco or a plug-in's name";
    private static final String MUJOCO = "mujoco";
    private static final String HOST = "(\\[[0-9a-f:.]+]|[\\w.-]+)";
    private static final Pattern TCP = Pattern.compile("tcp://" + HOST + ":(\\d{1,5})/?");
    private static final Pattern WEB_SOCKET =
            Pattern.compile("ws://" + HOST + "(?::(\\d{1,5}))?(/[\\w./~-]*)?", Pattern.CASE_INSENSITIVE);
    private static final Range PORTS = new Range(1, 65535);
    private static final int ROSBRIDGE_PORT = 9090;

    private DriverReader() {}

    /** {@code setting} gives a key of the section {@code robot}; {@code profile} is what {@code profileFile} says. */
    static DriverSpec read(
            ConfigValue driver,
            Function<String, ConfigValue> setting,
            ConfigValue profileFile,
            Supplier<RobotProfile> profile) {
        if (Set.of("sim", "log").contains(driver.lowerCase())) {
            return new DriverSpec.Simulated(driver.lowerCase().equals("log"), flaws(setting.apply("sim_flaws")));
        }
        if (driver.lowerCase().equals(MUJOCO)) {
            return new DriverSpec.Mujoco(new MujocoSettings(
                    setting.apply("mujoco_library").optional().map(ConfigValue::asPath),
                    setting.apply("mujoco_stiffness").asNumber(0.1, 10)));
        }
        if (driver.lowerCase().matches("[\\w-]{1,60}")) {
            return plugin(driver, setting.apply("plugin_dir"), setting.apply("plugin_settings"));
        }
        Matcher tcp = TCP.matcher(driver.lowerCase());
        if (tcp.matches() && PORTS.contains(Integer.parseInt(tcp.group(2)))) {
            return new DriverSpec.Tcp(tcp.group(1), Integer.parseInt(tcp.group(2)));
        }
        return new DriverSpec.Ros(
                rosbridge(Objects.requireNonNullElse(driver.text(), "")).orElseThrow(() -> driver.mustBe(DRIVERS)),
                RosProfileReader.read(profileFile.get("ros"), profile.get(), profileFile.get("arms")));
    }

    /**
     * A plug-in could be named mujoco before teleopd had a driver of that name, so it comes first. Only its code knows its
     * name, and it is made at once, since a native library cannot be loaded by a second class loader.
     */
    static Optional<DriverSpec> pluginNamedMujoco(ConfigValue driver, ConfigValue directory, ConfigValue settings) {
        if (!driver.lowerCase().equals(MUJOCO) || !directory.isSet() || !Files.isDirectory(directory.asPath())) {
            return Optional.empty();
        }
        AtomicBoolean found = new AtomicBoolean();
        try {
            return Optional.of(new DriverSpec.Provided(new PluginLoader(directory.asPath()).load(MUJOCO, keys -> {
                found.set(true);
                return PluginValues.of(settings, keys);
            })));
        } catch (ConfigException e) {
            if (found.get()) {
                throw e;
            }
            return Optional.empty();
        }
    }

    /** Empty unless the text is {@code ws://HOST}, with or without a port and a path. */
    static Optional<RosbridgeAddress> rosbridge(String text) {
        Matcher parts = WEB_SOCKET.matcher(text.strip());
        if (!parts.matches()) {
            return Optional.empty();
        }
        return Optional.of(new RosbridgeAddress(
                        parts.group(1).toLowerCase(Locale.ROOT),
                        parts.group(2) == null ? ROSBRIDGE_PORT : Integer.parseInt(parts.group(2)),
                        Objects.requireNonNullElse(parts.group(3), "/")))
                .filter(address -> PORTS.contains(address.port()));
    }

    /** A list, or words with commas between them, as a variable gives them. */
    private static Set<Flaw> flaws(ConfigValue setting) {
        Set<Flaw> flaws = EnumSet.noneOf(Flaw.class);
        for (ConfigValue item : setting.items() != null
                ? setting.asList()
                : setting.optional().stream().toList()) {
            for (String word : item.asText().split("[\\s,]+", 0)) {
                flaws.add(Arrays.stream(Flaw.values())
                        .filter(flaw -> flaw.name().equalsIgnoreCase(word))
                        .findAny()
                        .orElseThrow(() -> item.mustBe("any of sag, lag, stick and lie")));
            }
        }
        return flaws;
    }

    private static DriverSpec plugin(ConfigValue name, ConfigValue directory, ConfigValue settings) {
        if (!directory.isSet()) {
            throw name.error(
                    "is " + Text.quote(name.asText())
                            + "; give sim, log, mujoco, tcp://HOST:PORT or ws://HOST:PORT, or for a plug-in set robot.plugin_dir");
        }
        if (!Files.isDirectory(directory.asPath())) {
            throw directory.error(
                    "names " + directory.asPath() + ", which is not a directory; give the one that holds the jar");
        }
        return new DriverSpec.Plugin(name.asText(), directory.asPath(), keys -> PluginValues.of(settings, keys));
    }
}

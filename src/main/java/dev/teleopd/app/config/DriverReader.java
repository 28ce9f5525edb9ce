package dev.teleopd.app.config;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.Drivers;
import dev.teleopd.hardware.driver.DriverSettings;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.hardware.driver.DriverType;
import dev.teleopd.hardware.driver.feetech.LeaderSettings;
import dev.teleopd.hardware.driver.plugin.PluginLoader;
import dev.teleopd.hardware.driver.plugin.PluginValues;
import dev.teleopd.hardware.driver.plugin.ProvidedDriver;
import dev.teleopd.robot.PluginSettings;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.Text;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;

/** Finds the driver that the settings name, built in or a plug-in, and lets it read its own settings. */
final class DriverReader implements DriverSettings {
    /** A plug-in could have any other name before teleopd had a driver of that name, so it comes first. */
    private static final Set<String> RESERVED_NAMES = Set.of("sim", "log");

    private final Overrides overrides;
    private final ConfigValue section;
    private final ConfigValue defaults;
    private final ConfigValue driver;
    private final Optional<DriverType> type;

    /** {@code section} and {@code defaults} are the section {@code robot} of the user's file and of the built-in one. */
    DriverReader(Overrides overrides, ConfigValue section, ConfigValue defaults) {
        this.overrides = overrides;
        this.section = section;
        this.defaults = defaults;
        this.driver = overrides.get("robot").orElse(inFile("driver"));
        this.type = Drivers.ALL.stream()
                .filter(known -> overrides.robot().isEmpty() && known.matches(driver))
                .findFirst();
    }

    /** The driver that will run. */
    DriverSpec read() {
        return overrides
                .robot()
                .or(this::pluginWithBuiltInName)
                .<DriverSpec>map(ProvidedDriver::new)
                .orElseGet(this::builtInOrPlugin);
    }

    /** Finds the mistakes in the settings, and runs no plug-in's code. */
    void check() {
        if (mayBePluginsName()) {
            profileFile();
        } else {
            builtInOrPlugin();
        }
    }

    private DriverSpec builtInOrPlugin() {
        profileFile();
        return type.map(known -> known.reader().apply(this)).orElseGet(this::plugin);
    }

    List<LeaderSettings> leaders(RobotProfile robot) {
        ConfigValue leader = ConfigValue.scalar("the leader's profile", "so101");
        return LeaderSettings.read(
                this,
                robot,
                () -> new LeaderSettings.Kind(ProfileReader.read(leader, Map.of()), ProfileReader.load(leader)));
    }

    @Override
    public ConfigValue driver() {
        return driver;
    }

    @Override
    public ConfigValue get(String key) {
        String driversDefault = type.map(DriverType::settings).orElse(Map.of()).get(key);
        return overrides
                .get(flag(key))
                .orElse(section.get(key).orText(driversDefault).or(defaults.get(key)));
    }

    /** What overrides a key of the section. --port and TELEOPD_PORT are the web server's. */
    static String flag(String key) {
        return Map.of("driver", "robot", "port", "robot_port").getOrDefault(key, key);
    }

    @Override
    public RobotProfile profile() {
        return ProfileReader.read(get("profile"), Map.of());
    }

    @Override
    public ConfigValue profileFile() {
        return ProfileReader.load(get("profile"));
    }

    @Override
    public ConfigException malformed() {
        return driver.mustBe(
                String.join(", ", Drivers.ALL.stream().map(DriverType::syntax).toList()) + " or a plug-in's name");
    }

    private DriverSpec plugin() {
        ConfigValue directory = inFile("plugin_dir");
        if (!driver.lowerCase().matches("[\\w-]{1,60}")) {
            throw malformed();
        }
        if (!directory.isSet()) {
            String namesFirst = Drivers.ALL.stream()
                    .sorted(Comparator.comparing(DriverType::hasScheme))
                    .map(DriverType::syntax)
                    .collect(Collectors.joining(", "))
                    .replaceFirst(", ([^,]*)$", " or $1");
            throw driver.error("is " + Text.quote(driver.asText()) + "; give " + namesFirst
                    + ", or for a plug-in set robot.plugin_dir");
        }
        if (!Files.isDirectory(directory.asPath())) {
            throw directory.error(
                    "names " + directory.asPath() + ", which is not a directory; give the one that holds the jar");
        }
        return (profile, clock) -> new PluginLoader(directory.asPath()).load(driver.asText(), this::pluginSettings);
    }

    /** Only its code knows its name, and it is made at once, since a second class loader cannot load its native library. */
    private Optional<Robot> pluginWithBuiltInName() {
        ConfigValue directory = inFile("plugin_dir");
        if (!mayBePluginsName()) {
            return Optional.empty();
        }
        AtomicBoolean found = new AtomicBoolean();
        try {
            return Optional.of(new PluginLoader(directory.asPath()).load(driver.lowerCase(), keys -> {
                found.set(true);
                return pluginSettings(keys);
            }));
        } catch (ConfigException e) {
            if (found.get()) {
                throw e;
            }
            return Optional.empty();
        }
    }

    private boolean mayBePluginsName() {
        ConfigValue directory = inFile("plugin_dir");
        return type.isPresent()
                && !driver.lowerCase().contains(":")
                && !RESERVED_NAMES.contains(driver.lowerCase())
                && directory.isSet()
                && Files.isDirectory(directory.asPath());
    }

    private PluginSettings pluginSettings(Set<String> keys) {
        return PluginValues.of(inFile("plugin_settings"), keys);
    }

    private ConfigValue inFile(String key) {
        return section.get(key).or(defaults.get(key));
    }
}

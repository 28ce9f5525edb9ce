package dev.teleopd.app.config;

import dev.teleopd.hardware.Drivers;
import dev.teleopd.hardware.driver.DriverSettings;
import dev.teleopd.hardware.driver.DriverType;
import dev.teleopd.hardware.driver.feetech.model.BusProfileReader;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.ConfigValue;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The file that the set-up wizard writes, and how it relates to the user's own file, variables and flags. */
public final class SetupSettings {
    public static final int VERSION = 1;
    /** The driver that takes any profile. */
    public static final String ANY_ARM = "feetech";

    private static final List<String> MERGED_SECTIONS = List.of("robot", "camera_defaults");

    private final Overrides overrides;
    private final ConfigValue own;
    private final ConfigValue defaults;
    private final Path stateDirectory;

    SetupSettings(Overrides overrides, ConfigValue own, ConfigValue defaults, Path stateDirectory) {
        this.overrides = overrides;
        this.own = own;
        this.defaults = defaults;
        this.stateDirectory = stateDirectory;
    }

    public Path stateDirectory() {
        return stateDirectory;
    }

    public Path file() {
        return stateDirectory.resolve("setup.yaml");
    }

    /** False if the user has asked for a robot that the wizard knows nothing of. */
    public boolean isRelevant() {
        return !overrides.isDemo()
                && overrides.robot().isEmpty()
                && own("driver").map(driver -> servoDriver(driver).isPresent()).orElse(true);
    }

    /** What the user's flags, variables or file say for a key of the section {@code robot}. */
    public Optional<ConfigValue> own(String key) {
        return overrides.get(DriverReader.flag(key)).or(own.get("robot").get(key)::optional);
    }

    /** Where the user lists cameras, which then replace the wizard's. */
    public Optional<ConfigValue> ownCameras() {
        return overrides.cameras().stream().findFirst().or(own.get("cameras")::optional);
    }

    public Path cameraPattern() {
        return overrides
                .get("camera_pattern")
                .orElse(own.get("setup")
                        .get("camera_pattern")
                        .or(defaults.get("setup").get("camera_pattern")))
                .asPath()
                .toAbsolutePath();
    }

    /** The user's own settings, as this driver would see them. */
    public DriverSettings forDriver(String name) {
        Overrides chosen = overrides
                .copy()
                .flag("robot", name)
                .flag("profile", profileFor(name).orElse(name));
        return new DriverReader(chosen, own.get("robot"), defaults.get("robot"));
    }

    /** The user's own profile, if they have one for this driver, by a name that holds from any directory. */
    public Optional<String> profileFor(String name) {
        Optional<ConfigValue> given = own("profile")
                .filter(any -> own("driver")
                        .map(SetupSettings::driverName)
                        .orElse(ANY_ARM)
                        .equals(name))
                .filter(profile -> isServoProfile(profile));
        return given.or(() -> savedProfile(name))
                .filter(profile -> YamlFile.builtIn("robots", profile).isEmpty())
                .map(profile -> profile.asPath().toAbsolutePath().normalize().toString());
    }

    /** Unset if there is no file. Throws {@link ConfigException}. */
    public ConfigValue saved() {
        if (!Files.exists(file())) {
            return ConfigValue.UNSET;
        }
        ConfigValue saved = YamlFile.read(file());
        saved.checkVersion(VERSION);
        return saved.withKeys("version", "robot", "camera_defaults", "cameras");
    }

    /** The name of a driver without its devices. */
    public static String driverName(ConfigValue driver) {
        return driver.lowerCase().split(":", 2)[0];
    }

    /** The ports that {@code --robot NAME:LEFT,RIGHT} gives, if it is such a robot. */
    public List<String> ownDevices() {
        return own("driver").filter(any -> isRelevant()).stream()
                .flatMap(driver -> Stream.of(driver.asText().split(":", 2)).skip(1))
                .flatMap(devices -> Stream.of(devices.split(",", 2)))
                .filter(device -> !device.isBlank())
                .toList();
    }

    /** The user's file, with the wizard's under it unless the user has asked for another robot. */
    ConfigValue layered() {
        ConfigValue saved = isRelevant() ? saved() : ConfigValue.UNSET;
        if (saved.asMap().isEmpty()) {
            return own;
        }
        ConfigValue driver = saved.get("robot").get("driver");
        if (servoDriver(driver).isEmpty()) {
            throw driver.mustBe("a robot with Feetech servos, such as so101 (teleopd setup writes this file anew)");
        }
        boolean sameRobot = own("driver")
                .map(given -> driverName(given).equals(driverName(driver)))
                .orElseGet(() -> own("profile")
                        .map(profile -> isSameProfile(profile, saved.get("robot")))
                        .orElse(true));
        if (!sameRobot) {
            return own;
        }
        Map<String, ConfigValue> sections = merge(own, saved);
        for (String section : MERGED_SECTIONS) {
            sections.put(section, withFields(own.get(section), merge(own.get(section), saved.get(section))));
        }
        return withFields(own, sections);
    }

    /** {@code --profile} alone has always meant the simulator, and still does for any profile but the wizard's own. */
    private static boolean isSameProfile(ConfigValue given, ConfigValue saved) {
        return YamlFile.builtIn("robots", given).isEmpty()
                && saved.get("profile").isSet()
                && saved.get("profile")
                        .asPath()
                        .equals(given.asPath().toAbsolutePath().normalize());
    }

    private Optional<ConfigValue> savedProfile(String name) {
        try {
            ConfigValue robot = saved().get("robot");
            return robot.get("profile")
                    .optional()
                    .filter(any -> driverName(robot.get("driver")).equals(name));
        } catch (ConfigException damaged) {
            return Optional.empty();
        }
    }

    private static boolean isServoProfile(ConfigValue profile) {
        return ProfileReader.load(profile).get(BusProfileReader.SECTION).isSet();
    }

    private static Optional<DriverType> servoDriver(ConfigValue driver) {
        return Drivers.ALL.stream()
                .filter(type -> type.matches(driver) && type.profileSections().contains(BusProfileReader.SECTION))
                .findFirst();
    }

    private static Map<String, ConfigValue> merge(ConfigValue upper, ConfigValue lower) {
        Map<String, ConfigValue> fields = new LinkedHashMap<>(lower.asMap());
        upper.asMap().forEach((key, value) -> fields.merge(key, value, (under, over) -> over.or(under)));
        return fields;
    }

    private static ConfigValue withFields(ConfigValue place, Map<String, ConfigValue> fields) {
        return new ConfigValue(place.origin(), place.path(), place.directory(), null, null, fields);
    }
}

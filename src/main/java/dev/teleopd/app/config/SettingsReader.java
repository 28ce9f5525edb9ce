package dev.teleopd.app.config;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.control.tracking.HandleShape;
import dev.teleopd.hardware.CameraSources;
import dev.teleopd.hardware.Drivers;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.ConfigValue;
import io.netty.handler.ipfilter.IpFilterRuleType;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Lays the overrides over the user's file, that over the set-up wizard's, and that over the defaults. */
public final class SettingsReader {
    private static final int VERSION = 1;

    private final Overrides overrides;
    private final ConfigValue defaults = YamlFile.bundled("teleopd.yaml").orElseThrow();
    private final ConfigValue file;

    /** Throws {@link ConfigException} for the first mistake, here and in every method. */
    public SettingsReader(Overrides overrides) {
        this(
                overrides,
                overrides
                        .get("config")
                        .map(path -> YamlFile.read(path.asPath()))
                        .orElse(ConfigValue.UNSET));
    }

    private SettingsReader(Overrides overrides, ConfigValue file) {
        this.overrides = overrides;
        this.file = file;
        file.checkVersion(VERSION);
        checkSections();
    }

    public Settings read() {
        return new SettingsReader(overrides, setup().layered()).readLayers();
    }

    public SetupSettings setup() {
        return new SetupSettings(overrides, file, defaults, server().stateDirectory());
    }

    private Settings readLayers() {
        // The file must be right even where it is overridden, or a mistake would wait for the day when the flag is
        // gone.
        SettingsReader plain = new SettingsReader(new Overrides(Map.of()), file);
        plain.server();
        plain.driverReader().check();
        plain.learning(false);
        DriverSpec driver = driverReader().read();
        RobotProfile profile = ProfileReader.read(driverReader().get("profile"), driver.defaultCameraLinks());
        CameraReader cameras =
                new CameraReader(keys("camera_defaults"), key -> value("camera_defaults", key), driver, profile);
        ConfigValue listed = listedCameras(driver, profile);
        return new Settings(
                server(),
                IceReader.read(key -> value(key.replace('_', '-'), "webrtc", key)),
                driver,
                profile,
                driverReader().leaders(profile),
                handle(),
                cameras.read(listed, overrides),
                learning(driver.prefersJointActions()));
    }

    public HandleShape handle() {
        return HandleReader.read(value("handle", "tracking", "handle"));
    }

    private void checkSections() {
        Set<String> sections = defaults.asMap().keySet();
        List<String> fixed = sections.stream()
                .filter(section -> !section.equals("version") && !section.equals("cameras"))
                .toList();
        file.asMap().forEach((key, value) -> {
            for (String section : fixed) {
                if (!sections.contains(key) && keys(section).contains(key)) {
                    throw value.error("is not a known key here; indent it under \"" + section + ":\"");
                }
            }
        });
        file.withKeys(sections);
        fixed.forEach(section -> file.get(section).withKeys(keys(section)));
    }

    /** Those of the built-in file, and those that drivers and camera sources bring. */
    private Set<String> keys(String section) {
        Set<String> keys = new LinkedHashSet<>(defaults.get(section).asMap().keySet());
        if (section.equals("robot")) {
            Drivers.ALL.forEach(type -> keys.addAll(type.settings().keySet()));
        } else if (section.equals("camera_defaults")) {
            CameraSources.ALL.forEach(type -> keys.addAll(type.settings().keySet()));
        }
        return keys;
    }

    private DriverReader driverReader() {
        return new DriverReader(overrides, file.get("robot"), defaults.get("robot"));
    }

    public Settings.Server server() {
        boolean auth = overrides
                .get("no-auth")
                .map(flag -> !flag.asBoolean())
                .orElseGet(() -> value("server", "auth").asBoolean());
        Path stateDirectory = value("state-dir", "server", "state_dir")
                .optional()
                .or(() -> overrides.variable("STATE_DIRECTORY"))
                .map(ConfigValue::asPath)
                .orElse(Path.of(System.getProperty("teleopd.home", "")));
        return new Settings.Server(
                value("bind", "server", "bind")
                        .asAddress(value("port", "server", "port").asInt(0, 65535)),
                auth,
                stateDirectory.toAbsolutePath(),
                value("static", "server", "static_dir").optional().map(SettingsReader::directory),
                value("server", "names").asList().stream()
                        .map(SettingsReader::hostName)
                        .toList(),
                value("server", "trusted_proxies").asList().stream()
                        .map(SettingsReader::network)
                        .toList(),
                certificate());
    }

    private Settings.Learning learning(boolean jointsByDefault) {
        return new LearningReader(this::value).read(server().stateDirectory(), jointsByDefault);
    }

    private Optional<Settings.PemFiles> certificate() {
        ConfigValue certificate = value("server", "certificate");
        ConfigValue key = value("server", "private_key");
        if (!certificate.isSet() && key.isSet()) {
            throw key.error("is given without server.certificate; give both");
        }
        return certificate
                .optional()
                .map(given ->
                        new Settings.PemFiles(given.asFile(), key.or(given).asFile()));
    }

    /** The default list names Astra's cameras. A simulated robot that lacks them shows its own. */
    private ConfigValue listedCameras(DriverSpec driver, RobotProfile profile) {
        ConfigValue builtIn = defaults.get("cameras");
        ConfigValue listed = file.get("cameras").or(builtIn);
        if (listed.equals(builtIn) && !driver.comesWithCameras()) {
            return builtIn.withFields(Map.of());
        }
        boolean rendered = driver.hasScene()
                && Set.of("auto", "sim")
                        .contains(value("camera_defaults", "source").lowerCase());
        if (!rendered
                || !listed.equals(builtIn)
                || profile.cameraLinks().isEmpty()
                || profile.cameraLinks().keySet().containsAll(builtIn.asMap().keySet())) {
            return listed;
        }
        Map<String, ConfigValue> own = new LinkedHashMap<>();
        profile.cameraLinks().keySet().forEach(name -> own.put(name, builtIn.get(name)));
        return builtIn.withFields(own);
    }

    private ConfigValue value(String flag, String section, String key) {
        return overrides.get(flag).orElseGet(() -> value(section, key));
    }

    private ConfigValue value(String section, String key) {
        return file.get(section).get(key).or(defaults.get(section).get(key));
    }

    private static IpSubnetFilterRule network(ConfigValue value) {
        String[] parts = value.lowerCase().split("/", 2);
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(parts[0]);
        if (address != null) {
            int bits = Byte.SIZE * address.getAddress().length;
            String prefix = parts.length > 1 ? parts[1] : Integer.toString(bits);
            if (prefix.matches("\\d{1,3}") && Integer.parseInt(prefix) <= bits) {
                return new IpSubnetFilterRule(address, Integer.parseInt(prefix), IpFilterRuleType.ACCEPT);
            }
        }
        throw value.mustBe("an IP address or a network, such as 127.0.0.1 or 10.0.0.0/24");
    }

    private static Path directory(ConfigValue value) {
        if (!Files.isDirectory(value.asPath())) {
            throw value.error("names " + value.asPath() + ", which is not a directory; correct the path");
        }
        return value.asPath();
    }

    private static String hostName(ConfigValue name) {
        if (!name.lowerCase().matches("[a-z0-9][a-z0-9.-]*") && !NetUtil.isValidIpV6Address(name.lowerCase())) {
            throw name.mustBe("a host name or an IP address, without scheme or port");
        }
        return name.lowerCase();
    }
}

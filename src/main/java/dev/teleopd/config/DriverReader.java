package dev.teleopd.config;

import dev.teleopd.geometry.Range;
import dev.teleopd.profile.RobotProfile;
import dev.teleopd.support.RosbridgeAddress;
import dev.teleopd.support.Text;
import java.nio.file.Files;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads which driver moves the robot, and that driver's own settings. */
final class DriverReader {
    private static final String DRIVERS = "sim, log, tcp://HOST:PORT, ws://HOST:PORT or a plug-in's name";
    private static final Pattern ADDRESS = Pattern.compile(
            "(tcp|ws)://(\\[[0-9a-f:.]+]|[\\w.-]+)(?::(\\d{1,5}))?(/[\\w./~-]*)?", Pattern.CASE_INSENSITIVE);
    private static final int ROSBRIDGE_PORT = 9090;

    private DriverReader() {}

    static DriverSpec read(Value driver, Function<String, Value> setting, Value profileFile) {
        return read(driver, setting, profileFile, () -> ProfileReader.read("astra"));
    }

    /** {@code setting} gives a key of the section {@code robot}; {@code profile} is what {@code profileFile} says. */
    static DriverSpec read(
            Value driver, Function<String, Value> setting, Value profileFile, Supplier<RobotProfile> profile) {
        if (Set.of("sim", "log").contains(driver.lowerCase())) {
            return new DriverSpec.Simulated(driver.lowerCase().equals("log"));
        }
        if (driver.lowerCase().matches("[\\w-]{1,60}")) {
            return plugin(driver, setting.apply("plugin_dir"), setting.apply("plugin_settings"));
        }
        Matcher address =
                ADDRESS.matcher(driver.text() == null ? "" : driver.text().strip());
        if (!address.matches()) {
            throw driver.mustBe(DRIVERS);
        }
        boolean ros = address.group(1).equalsIgnoreCase("ws");
        String host = address.group(2).toLowerCase(Locale.ROOT);
        int port = address.group(3) != null ? Integer.parseInt(address.group(3)) : ros ? ROSBRIDGE_PORT : 0;
        String path = Objects.requireNonNullElse(address.group(4), "/");
        if (!new Range(1, 65535).contains(port) || (!ros && !path.equals("/"))) {
            throw driver.mustBe(DRIVERS);
        }
        return ros
                ? new DriverSpec.Ros(
                        new RosbridgeAddress(host, port, path),
                        RosReader.read(profileFile.get("ros"), profile.get(), profileFile.get("arms")))
                : new DriverSpec.Tcp(host, port);
    }

    private static DriverSpec plugin(Value name, Value directory, Value settings) {
        if (!directory.isSet()) {
            throw name.error("is " + Text.quote(name.asText())
                    + "; give sim, log, tcp://HOST:PORT or ws://HOST:PORT, or for a plug-in set robot.plugin_dir");
        }
        if (!Files.isDirectory(directory.asPath())) {
            throw directory.error(
                    "names " + directory.asPath() + ", which is not a directory; give the one that holds the jar");
        }
        return new DriverSpec.Plugin(name.asText(), directory.asPath(), keys -> PluginValues.of(settings, keys));
    }
}

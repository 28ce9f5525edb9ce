package dev.teleopd.config;

import dev.teleopd.geometry.Range;
import dev.teleopd.profile.RobotProfile;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads which driver moves the robot, and that driver's own settings. */
final class DriverReader {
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
        Matcher tcp =
                Pattern.compile("tcp://(\\[[0-9a-f:.]+]|[\\w.-]+):(\\d{1,5})/?").matcher(driver.lowerCase());
        if (!tcp.matches() || !new Range(1, 65535).contains(Integer.parseInt(tcp.group(2)))) {
            throw driver.mustBe("sim, log or tcp://HOST:PORT");
        }
        return new DriverSpec.Tcp(tcp.group(1), Integer.parseInt(tcp.group(2)));
    }
}

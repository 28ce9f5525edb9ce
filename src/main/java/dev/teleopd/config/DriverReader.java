package dev.teleopd.config;

import dev.teleopd.geometry.Range;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads which driver moves the robot, and that driver's own settings. */
final class DriverReader {
    private DriverReader() {}

    /** {@code setting} gives a key of the section {@code robot}; {@code profile} is the whole profile file. */
    static DriverSpec read(Value driver, Function<String, Value> setting, Value profile) {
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

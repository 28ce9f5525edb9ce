package dev.teleopd.hardware.driver.tcp;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.DriverSettings;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.hardware.driver.DriverType;
import dev.teleopd.hardware.driver.ReconnectingClient;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Host;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A robot that speaks the line protocol. */
public record TcpDriver(String host, int port) implements DriverSpec {
    public static final DriverType TYPE = new DriverType("tcp://HOST:PORT", TcpDriver::read);
    private static final Pattern ADDRESS =
            Pattern.compile("tcp://" + ReconnectingClient.HOST_PATTERN + ":(\\d{1,5})/?");

    private static TcpDriver read(DriverSettings settings) {
        Matcher parts = ADDRESS.matcher(settings.driver().lowerCase());
        if (!parts.matches() || !Host.isPort(Integer.parseInt(parts.group(2)))) {
            throw settings.malformed();
        }
        return new TcpDriver(parts.group(1), Integer.parseInt(parts.group(2)));
    }

    @Override
    public Robot create(RobotProfile profile, Clock clock) {
        return new TcpRobot(host, port, profile.movesSideways(), clock);
    }
}

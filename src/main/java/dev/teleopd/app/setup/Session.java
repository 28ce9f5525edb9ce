package dev.teleopd.app.setup;

import static java.util.Objects.requireNonNull;

import dev.teleopd.app.config.SetupSettings;
import dev.teleopd.hardware.serial.SerialPorts;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What the steps share once the robot is chosen. */
record Session(SetupSettings settings, ChosenRobot robot, Progress progress, Buses buses, Clock clock) {
    Progress.Arm arm(Role role) {
        return progress.arm(role);
    }

    ArmReading read(Role role) throws IOException {
        return buses.read(arm(role).port, role.bus());
    }

    /** The USB adapters, and any other port that the user's own settings name. Nothing is opened. */
    List<SerialPorts.Port> ports() throws IOException {
        List<SerialPorts.Port> ports = new ArrayList<>(
                SerialPorts.list(robot.settings().get("port_pattern").optional().map(ConfigValue::asPath)));
        Stream<Path> keys = robot.roles().stream()
                .flatMap(role -> settings.own(role.portKey()).stream())
                .map(ConfigValue::asPath);
        Stream.concat(settings.ownDevices().stream().map(Path::of), keys)
                .filter(Files::exists)
                .forEach(own -> {
                    if (ports.stream().noneMatch(port -> SerialPorts.isSame(port.path(), own))) {
                        ports.add(new SerialPorts.Port(own.toAbsolutePath(), "From your settings", false, true));
                    }
                });
        return ports;
    }

    String calibrationId(Role role) {
        return requireNonNull(progress.calibrationIds.get(role.idKey()));
    }

    Path calibrationFile(Role role) {
        return role.file(robot.calibrationRoot(), calibrationId(role));
    }

    /** What was measured belongs to the arm on the old port. */
    void setPort(Role role, String port) {
        arm(role).port = port;
        arm(role).sweeps.clear();
        arm(role).moveTo(Progress.Stage.UNREAD, "");
    }
}

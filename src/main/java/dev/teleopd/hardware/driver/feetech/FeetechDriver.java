package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.DriverSettings;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.hardware.driver.DriverType;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.BusProfileReader;
import dev.teleopd.hardware.driver.feetech.model.CalibrationFiles;
import dev.teleopd.hardware.serial.SerialLine;
import dev.teleopd.hardware.serial.SerialPorts;
import dev.teleopd.hardware.serial.UsbSerialLine;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigValue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Arms of Feetech servos on USB. Each name stands for the built-in profile of that name; {@code feetech} is for any other. */
public final class FeetechDriver implements DriverSpec {
    public static final DriverType SO101 = type("so101", "DEVICE");
    public static final DriverType SO100 = type("so100", "DEVICE");
    public static final DriverType SO101_PAIR = type("so101-pair", "LEFT,RIGHT");
    public static final DriverType SO100_PAIR = type("so100-pair", "LEFT,RIGHT");
    public static final DriverType LEKIWI = type("lekiwi", "DEVICE");
    public static final DriverType ANY = type("feetech", "DEVICE");

    private final List<ArmSettings> arms = new ArrayList<>();
    private final boolean parks;

    private FeetechDriver(DriverSettings given) {
        ServoSettings settings = new ServoSettings(given);
        List<BusProfile> buses = BusProfileReader.read(given.profileFile(), given.profile());
        List<Optional<Path>> ports = ports(given, buses.size());
        List<String> reversed = settings.jointNames("reversed_joints", ServoSettings.jointsOf(buses));
        PortChoice search = PortChoice.theOnlyBoard(settings.path("port_pattern"), settings.leaderPorts());
        Path root = settings.calibrationRoot();
        boolean pair = buses.size() > 1;
        for (BusProfile bus : buses) {
            String label = pair ? bus.side().key() + " arm" : "arm";
            PortChoice unset = () -> {
                throw new SetupNeededException("No setting says which port is the " + label + "'s");
            };
            arms.add(new ArmSettings(
                    label,
                    bus.withReversed(reversed),
                    ports.get(arms.size()).<PortChoice>map(port -> () -> port).orElse(pair ? unset : search),
                    settings.calibrationId("calibration_id").map(id -> CalibrationFiles.follower(root, bus, id, pair)),
                    CalibrationFiles.followers(root, bus),
                    CalibrationFiles.leaders(root)));
        }
        ConfigValue onShutdown = given.get("on_shutdown");
        if (!Set.of("hold", "park").contains(onShutdown.lowerCase())) {
            throw onShutdown.mustBe("hold or park");
        }
        parks = onShutdown.lowerCase().equals("park");
    }

    @Override
    public Robot create(RobotProfile profile, Clock clock) {
        return create(profile, UsbSerialLine::open, clock);
    }

    FeetechRobot create(RobotProfile profile, SerialLine.Opener opener, Clock clock) {
        return new FeetechRobot(arms, parks, profile, opener, clock);
    }

    @Override
    public boolean prefersJointActions() {
        return true;
    }

    @Override
    public boolean comesWithCameras() {
        return false;
    }

    private static DriverType type(String name, String devices) {
        Map<String, String> keys =
                new HashMap<>(Map.of("on_shutdown", "hold", "profile", name.equals("feetech") ? "so101" : name));
        List.of("port", "right_port", "port_pattern", "calibration_id", "calibration_dir", "reversed_joints")
                .forEach(key -> keys.put(key, ""));
        return new DriverType(name + "[:" + devices + "]", FeetechDriver::new, keys, List.of(BusProfileReader.SECTION));
    }

    /** Those after the driver's name come before those of the keys. */
    private static List<Optional<Path>> ports(DriverSettings settings, int count) {
        ConfigValue driver = settings.driver();
        String[] nameAndPorts = driver.asText().split(":", 2);
        List<ConfigValue> values = List.of(settings.get("port"), settings.get("right_port"));
        // A key must be right even where it is overridden.
        values.stream().filter(ConfigValue::isSet).forEach(ConfigValue::asPath);
        if (nameAndPorts.length > 1) {
            values = Arrays.stream(nameAndPorts[1].split(",", count))
                    .map(driver::withText)
                    .toList();
            if (values.size() < count
                    || values.stream()
                            .anyMatch(port -> String.valueOf(port.text()).isBlank())) {
                throw driver.mustBe(nameAndPorts[0]
                        + (count > 1 ? ":LEFT,RIGHT, with both arms' ports" : ":DEVICE, with the arm's port"));
            }
        }
        values = values.subList(0, count);
        List<Path> taken = new ArrayList<>();
        for (ConfigValue value : values) {
            take(value, taken, "gives both arms one port; give each its own");
        }
        for (String key : List.of("leader_port", "right_leader_port")) {
            take(settings.get(key), taken, "is the follower's port too, or the other leader's; give each its own");
        }
        return values.stream()
                .map(value -> value.optional().map(ConfigValue::asPath))
                .toList();
    }

    private static void take(ConfigValue port, List<Path> taken, String problem) {
        if (port.isSet()) {
            if (taken.stream()
                    .anyMatch(other -> other.equals(port.asPath()) || SerialPorts.isSame(other, port.asPath()))) {
                throw port.error(problem);
            }
            taken.add(port.asPath());
        }
    }
}

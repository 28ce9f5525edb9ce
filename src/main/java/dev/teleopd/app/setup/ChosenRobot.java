package dev.teleopd.app.setup;

import dev.teleopd.app.config.SetupSettings;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.DriverSettings;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.BusProfileReader;
import dev.teleopd.hardware.driver.feetech.model.CalibrationFiles;
import dev.teleopd.support.ConfigValue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The kind of robot that the user has chosen, with the arms to find and calibrate: followers first, left first. */
record ChosenRobot(String name, DriverSettings settings, RobotProfile profile, List<Role> roles) {
    /** Throws {@link ConfigException}. */
    static ChosenRobot load(SetupSettings all, String name, boolean leaders) {
        DriverSettings settings = all.forDriver(name);
        RobotProfile profile = settings.profile();
        List<BusProfile> buses = BusProfileReader.read(settings.profileFile(), profile);
        boolean pair = buses.size() > 1;
        List<Role> roles = new ArrayList<>();
        for (BusProfile bus : buses) {
            roles.add(new Role(bus, profile, false, pair, label(bus, pair, leaders ? "follower" : "arm")));
        }
        if (leaders) {
            // Whatever the robot is, a leader is an SO-101's.
            DriverSettings leader = all.forDriver("so101");
            RobotProfile shape = leader.profile();
            BusProfile servos =
                    BusProfileReader.read(leader.profileFile(), shape).get(0);
            for (BusProfile follower : buses) {
                BusProfile bus = new BusProfile(
                        follower.side(),
                        servos.lerobotName(),
                        servos.joints(),
                        servos.gripperTorque(),
                        servos.wheels());
                roles.add(new Role(bus, shape, true, pair, label(bus, pair, "leader")));
            }
        }
        return new ChosenRobot(name, settings, profile, List.copyOf(roles));
    }

    Path calibrationRoot() {
        return settings.get("calibration_dir")
                .optional()
                .map(ConfigValue::asPath)
                .orElseGet(() -> CalibrationFiles.defaultRoot(System.getenv()))
                .toAbsolutePath();
    }

    /** Of all arms, one for each id. */
    Collection<BusProfile.Servo> servos() {
        Map<Integer, BusProfile.Servo> byId = new LinkedHashMap<>();
        roles.forEach(role -> role.bus().servos().forEach(servo -> byId.putIfAbsent(servo.id(), servo)));
        return byId.values();
    }

    /** The first follower's, which has the wheels. */
    BusProfile largestBus() {
        return roles.get(0).bus();
    }

    private static String label(BusProfile bus, boolean pair, String kind) {
        return pair ? bus.side().key() + " " + kind : kind;
    }
}

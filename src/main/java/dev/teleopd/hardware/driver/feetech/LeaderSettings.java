package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.DriverSettings;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.BusProfileReader;
import dev.teleopd.hardware.driver.feetech.model.CalibrationFiles;
import dev.teleopd.robot.Side;
import dev.teleopd.support.ConfigValue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** An SO-100 or SO-101 leader that is plugged into this machine, whatever the robot's driver is. */
public final class LeaderSettings {
    /** The SO-101's profile, and its file. */
    public record Kind(RobotProfile profile, ConfigValue file) {}

    final ArmSettings arm;
    final ArmProfile shape;
    final double scale;

    private LeaderSettings(DriverSettings given, Path port, Side side, List<Side> sides, Kind kind) {
        ServoSettings settings = new ServoSettings(given);
        BusProfile plain = BusProfileReader.read(kind.file(), kind.profile()).get(0);
        boolean pair = sides.size() > 1;
        List<String> names = sides.stream()
                .flatMap(each ->
                        ServoSettings.jointsOf(List.of(plain)).stream().map(joint -> prefix(each, pair) + joint))
                .toList();
        BusProfile bus = new BusProfile(
                        side, plain.lerobotName(), plain.joints(), plain.gripperTorque(), Optional.empty())
                .withReversed(settings.jointNames("leader_reversed_joints", names).stream()
                        .map(name -> name.replaceFirst("^" + prefix(side, pair), ""))
                        .toList());
        Path root = settings.calibrationRoot();
        arm = new ArmSettings(
                pair ? side.key() + " leader" : "leader",
                bus,
                () -> port,
                settings.calibrationId("leader_calibration_id").map(id -> CalibrationFiles.leader(root, bus, id, pair)),
                CalibrationFiles.leaders(root),
                CalibrationFiles.followers(root, bus));
        shape = kind.profile().arm(plain.side());
        scale = given.get("leader_scale").asNumber(0.1, 10);
    }

    /** One for each of the robot's arms whose leader has a port. */
    public static List<LeaderSettings> read(DriverSettings given, RobotProfile robot, Supplier<Kind> kind) {
        List<Side> sides = List.copyOf(robot.arms().keySet());
        List<ConfigValue> ports = List.of(given.get("leader_port"), given.get("right_leader_port"));
        if (sides.size() == 1 && ports.get(1).isSet()) {
            throw ports.get(1).error("is given, but the robot has one arm; use leader_port");
        }
        List<LeaderSettings> leaders = new ArrayList<>();
        for (int i = 0; i < sides.size(); i++) {
            if (ports.get(i).isSet()) {
                leaders.add(new LeaderSettings(given, ports.get(i).asPath(), sides.get(i), sides, kind.get()));
            }
        }
        return leaders;
    }

    private static String prefix(Side side, boolean pair) {
        return pair ? side.key() + "_" : "";
    }
}

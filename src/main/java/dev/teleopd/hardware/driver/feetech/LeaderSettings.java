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
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The SO-100 and SO-101 leaders that are plugged into this machine, whatever the robot's driver is. */
public final class LeaderSettings {
    final Map<Side, ArmSettings> arms = new EnumMap<>(Side.class);
    final ArmProfile shape;
    final double scale;

    /** {@code leader} is the SO-101's profile, and {@code leaderFile} its file. */
    public LeaderSettings(DriverSettings given, RobotProfile robot, RobotProfile leader, ConfigValue leaderFile) {
        ServoSettings settings = new ServoSettings(given);
        BusProfile bus = BusProfileReader.read(leaderFile, leader).get(0);
        shape = leader.arm(bus.side());
        scale = given.get("leader_scale").asNumber(0.1, 10);
        List<Side> sides = List.copyOf(robot.arms().keySet());
        boolean pair = sides.size() > 1;
        if (!pair && given.get("right_leader_port").isSet()) {
            throw given.get("right_leader_port").error("is given, but the robot has one arm; use leader_port");
        }
        List<String> names = new ArrayList<>();
        sides.forEach(side ->
                ServoSettings.jointsOf(List.of(bus)).forEach(joint -> names.add(prefix(side, pair) + joint)));
        List<String> reversed = settings.jointNames("leader_reversed_joints", names);
        Path root = settings.calibrationRoot();
        for (Side side : sides) {
            BusProfile own = new BusProfile(side, bus.lerobotName(), bus.joints(), bus.gripperTorque(), bus.wheels())
                    .withReversed(reversed.stream()
                            .map(name -> name.replaceFirst("^" + prefix(side, pair), ""))
                            .toList());
            var file = settings.calibrationId("leader_calibration_id")
                    .map(id -> CalibrationFiles.leader(root, own, id, pair));
            settings.path(side == sides.get(0) ? "leader_port" : "right_leader_port")
                    .ifPresent(port -> arms.put(
                            side,
                            new ArmSettings(
                                    pair ? side.key() + " leader" : "leader",
                                    own,
                                    () -> port,
                                    file,
                                    CalibrationFiles.leaders(root),
                                    CalibrationFiles.followers(root, own))));
        }
    }

    private static String prefix(Side side, boolean pair) {
        return pair ? side.key() + "_" : "";
    }
}

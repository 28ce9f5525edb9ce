package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.hardware.driver.DriverSettings;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.CalibrationFiles;
import dev.teleopd.support.ConfigValue;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the keys of the section {@code robot} that followers and leaders share. */
record ServoSettings(DriverSettings settings) {
    Path calibrationRoot() {
        return path("calibration_dir").orElseGet(() -> CalibrationFiles.defaultRoot(System.getenv()));
    }

    Optional<Path> path(String key) {
        return settings.get(key).optional().map(ConfigValue::asPath);
    }

    List<Path> leaderPorts() {
        return Stream.of("leader_port", "right_leader_port")
                .flatMap(key -> path(key).stream())
                .toList();
    }

    /** It becomes a file's name. */
    Optional<String> calibrationId(String key) {
        ConfigValue id = settings.get(key);
        if (id.isSet() && !id.asText().matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_. -]{0,99}")) {
            throw id.mustBe("a name of letters, digits, _ and -, as LeRobot's --robot.id");
        }
        return id.optional().map(ConfigValue::asText);
    }

    /** From a list, or from one text with commas, as a variable has it. */
    List<String> jointNames(String key, List<String> known) {
        ConfigValue value = settings.get(key);
        Stream<ConfigValue> names = value.text() == null
                ? value.optional().stream().flatMap(list -> list.asList().stream())
                : Arrays.stream(value.asText().split("[\\s,]+", -1)).map(value::withText);
        return names.map(name -> name.asOneOf(known, "joint with a servo")).toList();
    }

    static List<String> jointsOf(List<BusProfile> buses) {
        return buses.stream()
                .flatMap(bus -> bus.joints().stream())
                .map(joint -> joint.joint().name())
                .toList();
    }
}

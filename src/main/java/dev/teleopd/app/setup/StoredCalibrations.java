package dev.teleopd.app.setup;

import static java.util.Objects.requireNonNull;

import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import dev.teleopd.hardware.driver.feetech.model.CalibrationFiles;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Glob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compares what the servos hold with LeRobot's files, and from that decides where each arm's calibration begins. */
final class StoredCalibrations {
    private final Session session;
    private final Path root;

    StoredCalibrations(Session session) {
        this.session = session;
        this.root = session.robot().calibrationRoot();
    }

    /** Empty if the file is absent, is no calibration, or is one for other motors. */
    static Optional<Calibration> read(Path file, BusProfile bus) {
        try {
            Map<String, Calibration.Motor> stored = CalibrationFiles.read(file).motors();
            Map<String, Calibration.Motor> motors = new LinkedHashMap<>();
            for (BusProfile.Servo servo : bus.servos()) {
                Calibration.Motor motor = stored.get(servo.name());
                if (motor == null || motor.id() != servo.id()) {
                    return Optional.empty();
                }
                motors.put(servo.name(), motor);
            }
            return Optional.of(new Calibration(motors));
        } catch (ConfigException unusable) {
            return Optional.empty();
        }
    }

    static boolean isWhole(Calibration calibration, BusProfile bus) {
        return calibration.uncalibrated(bus).isEmpty();
    }

    /** Moves every arm on from {@link Progress.Stage#UNREAD}. */
    void readArms() throws IOException {
        List<Role> unread = session.robot().roles().stream()
                .filter(role -> session.arm(role).stage == Progress.Stage.UNREAD)
                .toList();
        for (Role role : unread) {
            session.arm(role).found = session.read(role).registers();
        }
        unread.forEach(role -> session.progress().calibrationIds.put(role.idKey(), id(role)));
        unread.forEach(this::begin);
    }

    private void begin(Role role) {
        Progress.Arm arm = session.arm(role);
        Path file = session.calibrationFile(role);
        Optional<Calibration> stored = read(file, role.bus());
        boolean calibrated = isWhole(arm.found, role.bus());
        arm.chosen = arm.found;
        arm.sweeps.clear();
        String mixUp = calibrated ? mixUp(role) : "";
        if (Files.exists(file) && !stored.equals(Optional.of(arm.found))) {
            arm.moveTo(Progress.Stage.CHOICE, mixUp.isEmpty() ? disagreement(calibrated, stored.isPresent()) : mixUp);
        } else if (calibrated) {
            arm.moveTo(
                    Progress.Stage.DIRECTIONS,
                    mixUp.isEmpty() || stored.isPresent()
                            ? "Its servos hold a calibration already, so it needs no new one."
                            : mixUp);
        } else {
            arm.moveTo(Progress.Stage.MIDDLE, "");
        }
    }

    /** Empty unless the servos hold what a file for the other side, or for a leader in place of a follower, has. */
    private String mixUp(Role role) {
        Path otherKind = role.leader()
                ? CalibrationFiles.followers(root, session.robot().largestBus())
                : CalibrationFiles.leaders(root);
        Stream<Path> otherSide = session.robot().roles().stream()
                .filter(other -> other.leader() == role.leader() && !other.equals(role))
                .map(session::calibrationFile);
        return Stream.concat(otherSide, filesIn(otherKind))
                .filter(file -> read(file, role.bus()).equals(Optional.of(session.arm(role).found)))
                .findFirst()
                .map(file -> "These servos hold the calibration in " + file + ", so this may not be the " + role.label()
                        + ". Go back to Connect, and check the cables or tell the arms apart again.")
                .orElse("");
    }

    private static String disagreement(boolean calibrated, boolean readable) {
        if (!readable) {
            return "This file is damaged, or is for a robot with other motors:";
        }
        return calibrated
                ? "The arm was calibrated again elsewhere, or this file is another arm's. The servos are usually right."
                : "The servos hold no whole calibration. Use the file only if it is this arm's, and no servo was replaced.";
    }

    /** The user's own; else that of files which match the servos; else the one in use; else a new one. */
    private String id(Role role) {
        List<Role> group = session.robot().roles().stream()
                .filter(other -> other.leader() == role.leader())
                .toList();
        Optional<String> inUse = Optional.ofNullable(
                        session.progress().calibrationIds.get(role.idKey()))
                .filter(SaveStep::isId);
        return session.settings()
                .own(role.idKey())
                .map(own -> Optional.of(own.asText())
                        .filter(SaveStep::isId)
                        .orElseThrow(() -> own.mustBe("a name of letters, digits, _ and -")))
                .or(() -> Stream.concat(inUse.stream(), storedIds(role))
                        .filter(id -> group.stream().allMatch(member -> matches(member, id)))
                        .findFirst())
                .or(() -> inUse)
                .orElseGet(() -> unusedId(group));
    }

    private boolean matches(Role role, String id) {
        Calibration found = session.arm(role).found;
        return read(role.file(root, id), role.bus()).equals(Optional.of(found)) && isWhole(found, role.bus());
    }

    private Stream<String> storedIds(Role role) {
        Path sample = role.file(root, "");
        String ending = String.valueOf(sample.getFileName());
        return filesIn(requireNonNull(sample.getParent()))
                .map(file -> String.valueOf(file.getFileName()))
                .filter(name -> name.endsWith(ending))
                .map(name -> name.substring(0, name.length() - ending.length()))
                .filter(SaveStep::isId);
    }

    private static Stream<Path> filesIn(Path folder) {
        try {
            return Glob.matching(folder.resolve("*.json")).stream();
        } catch (IOException unreadable) {
            return Stream.empty();
        }
    }

    private String unusedId(List<Role> group) {
        String stem =
                "my_" + session.robot().name().replace('-', '_') + (group.get(0).leader() ? "_leader" : "");
        return IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> number == 1 ? stem : stem + "_" + number)
                .filter(id -> group.stream().noneMatch(role -> Files.exists(role.file(root, id))))
                .findFirst()
                .orElseThrow();
    }
}

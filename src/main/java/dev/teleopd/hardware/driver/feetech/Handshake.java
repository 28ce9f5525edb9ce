package dev.teleopd.hardware.driver.feetech;

import static java.util.Objects.requireNonNull;

import dev.teleopd.hardware.driver.feetech.bus.BusException;
import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.bus.Reply;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import dev.teleopd.hardware.driver.feetech.model.CalibrationFiles;
import dev.teleopd.support.ConfigException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds out, by reading alone, whether the servos on a bus are the arm that is expected there, and calibrated. */
record Handshake(ArmSettings arm) {
    /** The note tells of something that stops nothing. */
    record Result(Calibration calibration, Optional<String> note) {}

    /** {@code answeredBefore} tells a broken cable from servos that never had their ids. */
    Result run(ServoBus bus, boolean answeredBefore) throws IOException {
        checkModels(bus, answeredBefore);
        Calibration calibration = Calibration.read(bus, arm.bus());
        List<String> uncalibrated = calibration.uncalibrated(arm.bus());
        if (!uncalibrated.isEmpty()) {
            throw new SetupNeededException(
                    "The " + arm.label() + " has no calibration for " + String.join(", ", uncalibrated));
        }
        return new Result(calibration, compareWithFiles(calibration));
    }

    private void checkModels(ServoBus bus, boolean answeredBefore) throws IOException {
        Map<Integer, Reply> replies;
        try {
            replies = bus.readAll(arm.bus().ids(), Register.MODEL, Register.MODEL);
        } catch (BusException e) {
            boolean onlyFactoryId = e.flaw() != BusException.Flaw.NOTHING_AT_ALL
                    && e.flaw() != BusException.Flaw.LATE
                    && arm.bus().ids().stream().allMatch(id -> id == 1 || e.concerns(id));
            if (onlyFactoryId && !answeredBefore) {
                throw new SetupNeededException("Only id 1 answers on the " + arm.label()
                        + ": its servos have no ids yet, or the cable after the first is loose");
            }
            throw e;
        }
        for (BusProfile.Servo servo : arm.bus().servos()) {
            int model = requireNonNull(replies.get(servo.id())).get(Register.MODEL);
            if (model != servo.model()) {
                throw new IOException("The servo " + arm.bus().nameOf(servo.id()) + " is model " + model + ", not "
                        + servo.model() + ". Check the port, and feetech.model in the profile");
            }
        }
    }

    /** The servos act on their registers, so a file only serves to notice a mix-up. */
    private Optional<String> compareWithFiles(Calibration servos) throws IOException {
        Optional<Path> named = arm.calibrationFile().filter(Files::exists);
        if (named.isPresent() && differences(servos, named.get()).isEmpty()) {
            return Optional.empty();
        }
        List<Path> own = filesIn(arm.ownFiles());
        if (named.isEmpty() && matching(servos, own).isPresent()) {
            return Optional.empty();
        }
        Optional<Path> other = matching(servos, filesIn(arm.otherFiles()));
        if (other.isPresent()) {
            throw new SetupNeededException("Leader and follower are mixed up: the servos at the " + arm.label()
                    + "'s port have the calibration in " + other.get());
        }
        if (named.isPresent()) {
            throw new SetupNeededException("The " + arm.label() + "'s servos and " + named.get() + " disagree about "
                    + String.join(", ", differences(servos, named.get())));
        }
        return Optional.of("The " + arm.label() + " runs on the calibration in its servos. No file in " + arm.ownFiles()
                        + " agrees with it; the set-up wizard can save one for LeRobot")
                .filter(any -> !own.isEmpty());
    }

    private static List<String> differences(Calibration servos, Path file) throws SetupNeededException {
        try {
            return servos.differencesFrom(CalibrationFiles.read(file));
        } catch (ConfigException e) {
            throw new SetupNeededException(String.valueOf(e.getMessage()));
        }
    }

    private static Optional<Path> matching(Calibration servos, List<Path> files) {
        return files.stream().filter(file -> matches(servos, file)).findFirst();
    }

    private static boolean matches(Calibration servos, Path file) {
        try {
            return differences(servos, file).isEmpty();
        } catch (SetupNeededException e) {
            return false;
        }
    }

    private static List<Path> filesIn(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".json"))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }
}

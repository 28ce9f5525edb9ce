package dev.teleopd.app.setup;

import static dev.teleopd.server.http.RequestRefusedException.conflict;
import static java.util.Objects.requireNonNull;

import dev.teleopd.app.config.SetupSettings;
import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import dev.teleopd.hardware.driver.feetech.model.CalibrationFiles;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.PrivateFile;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the files, the servos and the settings. Wherever it is cut short, each arm has its old calibration, its new one,
 * or one that the driver refuses: unlike its file, or with a joint that has no range.
 */
final class SetupWriter {
    private static final Logger LOG = LoggerFactory.getLogger(SetupWriter.class);
    private static final DateTimeFormatter FOLDER_NAME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH-mm-ss.SSS'Z'").withZone(ZoneOffset.UTC);

    private final Session session;
    private final ProgressFile progressFile;

    SetupWriter(Session session, ProgressFile progressFile) {
        this.session = session;
        this.progressFile = progressFile;
    }

    static Path backups(SetupSettings settings) {
        return settings.stateDirectory().resolve("setup-backups");
    }

    /** {@code changed} are the arms whose servos are to be written. The user must have been asked to hold stiff ones. */
    void write(List<Role> changed) throws IOException {
        List<Role> newFiles = session.robot().roles().stream()
                .filter(role -> !StoredCalibrations.read(session.calibrationFile(role), role.bus())
                        .equals(Optional.of(session.arm(role).chosen)))
                .toList();
        String yaml = new SettingsText(session).yaml();
        backUp(changed, newFiles);
        newFiles.forEach(this::writeFile);
        session.progress().writing = true;
        progressFile.save(session.progress());
        for (Role role : changed) {
            session.buses().release(session.arm(role).port, role.bus());
            Calibration.Motor last = session.arm(role).chosen.of(lastJoint(role));
            onServos(role, List.of(new Calibration.Motor(last.id(), last.homingOffset(), 0, Calibration.MAX_TICKS)));
        }
        PrivateFile.write(session.settings().file(), yaml);
        for (Role role : changed) {
            writeServos(role);
        }
        progressFile.delete();
        LOG.info("The set-up is saved in {}", session.settings().file());
    }

    /** The joint whose range is taken away first and given last. */
    private static BusProfile.JointServo lastJoint(Role role) {
        return role.bus().joints().stream()
                .filter(joint -> !joint.fullTurn())
                .reduce((earlier, later) -> later)
                .orElse(role.bus().joints().get(0));
    }

    private void writeServos(Role role) throws IOException {
        Calibration chosen = session.arm(role).chosen;
        int last = lastJoint(role).id();
        onServos(
                role,
                chosen.motors().values().stream()
                        .sorted(Comparator.comparing(motor -> motor.id() == last))
                        .toList());
        List<String> differences = chosen.differencesFrom(session.read(role).registers());
        if (!differences.isEmpty()) {
            throw new IOException("These servos did not keep their calibration: " + String.join(", ", differences)
                    + ". Check the power supply, and save again");
        }
    }

    private void onServos(Role role, List<Calibration.Motor> motors) throws IOException {
        session.buses().useArm(session.arm(role).port, role.bus(), bus -> {
            for (Calibration.Motor motor : motors) {
                bus.write(motor.id(), Register.LOCK, 0);
                // No range while the offset changes, and both of its ends in one packet.
                bus.writeRange(motor.id(), 0, Calibration.MAX_TICKS);
                bus.write(motor.id(), Register.HOMING_OFFSET, motor.homingOffset());
                bus.writeRange(motor.id(), motor.min(), motor.max());
                bus.write(motor.id(), Register.LOCK, 1);
            }
            return true;
        });
    }

    private void writeFile(Role role) {
        Path file = session.calibrationFile(role);
        try {
            PrivateFile.write(file, CalibrationFiles.text(session.arm(role).chosen));
            // LeRobot may run as another user than the service does.
            Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
        } catch (ConfigException | IOException e) {
            throw conflict("Cannot write " + file + ": " + Text.reason(Objects.requireNonNullElse(e.getCause(), e))
                    + ". Make that folder writable, or name another as robot.calibration_dir in your settings");
        }
    }

    /** The registers are kept as a calibration file, from which the wizard can write them again. */
    private void backUp(List<Role> changed, List<Role> newFiles) throws IOException {
        Path folder = backups(session.settings()).resolve(FOLDER_NAME.format(Instant.now()));
        for (Role role : changed) {
            PrivateFile.write(
                    folder.resolve(name(role) + "-servos.json"), CalibrationFiles.text(session.arm(role).found));
        }
        for (Role role : newFiles) {
            copy(session.calibrationFile(role), folder.resolve(name(role) + "-file.json"));
        }
        copy(session.settings().file(), folder.resolve("setup.yaml"));
    }

    private static String name(Role role) {
        return role.label().replace(' ', '-');
    }

    private static void copy(Path file, Path backup) throws IOException {
        if (Files.exists(file)) {
            try {
                Files.createDirectories(requireNonNull(backup.getParent()));
                Files.copy(file, backup, StandardCopyOption.REPLACE_EXISTING);
            } catch (IOException e) {
                throw new IOException("Cannot copy " + file + " to " + backup + ": " + Text.reason(e), e);
            }
        }
    }
}

package dev.teleopd.app.setup;

import static dev.teleopd.server.http.RequestRefusedException.conflict;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import java.nio.file.Path;
import java.util.Optional;

/** The servos and the file disagree, and the user says which is right. */
final class ChoiceStep implements Step {
    private final Role role;
    private final Progress.Arm arm;
    private final Path path;
    private final Optional<Calibration> file;

    ChoiceStep(Session session, Role role) {
        this.role = role;
        this.arm = session.arm(role);
        this.path = session.calibrationFile(role);
        this.file = StoredCalibrations.read(path, role.bus());
    }

    @Override
    public void act(Action action) {
        switch (action.name()) {
            case "use-servos" -> choose(Optional.of(arm.found), "The file will get the servos' calibration.");
            case "use-file" ->
                choose(file, "The servos will get the file's calibration, which the model uses already.");
            case "recalibrate" -> arm.moveTo(Progress.Stage.MIDDLE, "");
            default -> throw action.outOfTurn();
        }
    }

    @Override
    public void describe(ObjectNode state) {
        state.put("step", "choice")
                .put("arm", role.label())
                .put("note", arm.note)
                .put("file", path.toString())
                .put("servosUsable", isWhole(arm.found))
                .put("fileUsable", file.filter(this::isWhole).isPresent());
        ArrayNode differences = state.putArray("differences");
        file.ifPresent(stored -> role.bus().servos().stream()
                .filter(servo -> arm.found.differencesFrom(stored).contains(servo.name()))
                .forEach(servo -> differences
                        .addObject()
                        .put("title", Role.title(servo))
                        .put("servos", text(arm.found, servo))
                        .put("file", text(stored, servo))));
    }

    private void choose(Optional<Calibration> calibration, String note) {
        arm.chosen = calibration.filter(this::isWhole).orElseThrow(() -> conflict("That is no whole calibration"));
        arm.moveTo(Progress.Stage.DIRECTIONS, note);
    }

    private boolean isWhole(Calibration calibration) {
        return StoredCalibrations.isWhole(calibration, role.bus());
    }

    private static String text(Calibration calibration, BusProfile.Servo servo) {
        Calibration.Motor motor = requireNonNull(calibration.motors().get(servo.name()));
        return motor.homingOffset() + ", " + motor.min() + "–" + motor.max();
    }
}

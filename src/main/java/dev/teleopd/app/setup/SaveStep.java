package dev.teleopd.app.setup;

import static dev.teleopd.server.http.RequestRefusedException.conflict;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Shows what will be saved, checks that the arms are still the ones that were measured, and saves. */
final class SaveStep implements Step {
    private final Session session;
    private final ProgressFile progressFile;
    private final Runnable onSaved;
    private final List<Role> roles;
    private final List<String> overridden;

    SaveStep(Session session, ProgressFile progressFile, Runnable onSaved) {
        this.session = session;
        this.progressFile = progressFile;
        this.onSaved = onSaved;
        this.roles = session.robot().roles();
        this.overridden = new SettingsText(session).overridden();
    }

    /** It becomes a file's name. */
    static boolean isId(String id) {
        return id.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_. -]{0,99}");
    }

    @Override
    public void act(Action action) throws IOException {
        if (!action.name().equals("save")) {
            throw action.outOfTurn();
        }
        Map<String, String> ids = new LinkedHashMap<>();
        List<Role> changed = new ArrayList<>();
        for (Role role : roles) {
            ids.put(role.idKey(), id(role, action));
            if (needsWriting(role, action)) {
                changed.add(role);
            }
        }
        session.progress().calibrationIds.putAll(ids);
        new SetupWriter(session, progressFile).write(changed);
        onSaved.run();
    }

    @Override
    public void describe(ObjectNode state) {
        ArrayNode rows = state.put("step", "save").putArray("rows");
        row(rows, "Robot", session.robot().profile().name());
        for (Role role : roles) {
            Progress.Arm arm = session.arm(role);
            String calibration = arm.chosen.equals(arm.found) ? "Keeps its calibration" : "Gets a new calibration";
            String reversed =
                    arm.reversed.isEmpty() ? "" : ". Reversed, in teleopd only: " + String.join(", ", arm.reversed);
            row(rows, role.label(), calibration + ", on " + arm.port + reversed);
        }
        Set<String> cameras = session.progress().cameras.keySet();
        row(rows, "Cameras", cameras.isEmpty() ? "None" : String.join(", ", cameras));
        row(rows, "Settings", session.settings().file().toString());
        row(rows, "Calibration", session.robot().calibrationRoot().toString());
        row(rows, "Backups", SetupWriter.backups(session.settings()).toString());
        ArrayNode ids = state.putArray("ids");
        for (Role role : roles) {
            if (!role.portKey().startsWith("right_")) {
                ids.addObject()
                        .put("key", role.idKey())
                        .put("flag", role.leader() ? "--teleop.id" : "--robot.id")
                        .put("value", session.calibrationId(role))
                        .put("fixed", session.settings().own(role.idKey()).isPresent());
            }
        }
        overridden.forEach(state.putArray("overridden")::add);
    }

    private String id(Role role, Action action) {
        String present = session.calibrationId(role);
        String id = action.optionalText(role.idKey()).map(String::strip).orElse(present);
        if (id.equals(present) || session.settings().own(role.idKey()).isPresent()) {
            return present;
        }
        if (!isId(id)) {
            throw conflict("A name for LeRobot has up to 100 letters, digits, _, . and -, unlike " + Text.quote(id));
        }
        Path file = role.file(session.robot().calibrationRoot(), id);
        if (Files.exists(file)
                && !StoredCalibrations.read(file, role.bus()).equals(Optional.of(session.arm(role).chosen))) {
            action.confirm(
                    "replace-" + role.portKey(),
                    file + " holds another calibration. A backup of it is kept.",
                    "Replace it");
        }
        return id;
    }

    private boolean needsWriting(Role role, Action action) throws IOException {
        Progress.Arm arm = session.arm(role);
        ArmReading now = session.read(role);
        boolean isOurs =
                now.registers().equals(arm.chosen) || (session.progress().writing && !arm.chosen.equals(arm.found));
        if (!isOurs && !now.registers().equals(arm.found)) {
            arm.moveTo(Progress.Stage.UNREAD, "");
            throw conflict(
                    "The " + role.label() + " was swapped or calibrated elsewhere since it was read. Check it again");
        }
        if (now.registers().equals(arm.chosen)) {
            return false;
        }
        CalibrationStep.misfits(role.bus(), now, arm.chosen).ifPresent(text -> {
            arm.moveTo(Progress.Stage.DIRECTIONS, "");
            throw conflict(text);
        });
        if (now.stiff()) {
            action.confirmHolding("each stiff arm");
        }
        return true;
    }

    private static void row(ArrayNode rows, String title, String text) {
        rows.addObject()
                .put("title", title.substring(0, 1).toUpperCase(Locale.ROOT) + title.substring(1))
                .put("text", text);
    }
}

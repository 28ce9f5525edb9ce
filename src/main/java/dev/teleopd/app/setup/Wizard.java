package dev.teleopd.app.setup;

import static dev.teleopd.server.http.RequestRefusedException.conflict;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.SetupSettings;
import dev.teleopd.hardware.serial.SerialLine;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Leads from one {@link Step} to the next, by what the {@link Progress} still lacks. For one thread. */
final class Wizard implements AutoCloseable {
    private static final double SAVE_PERIOD_SECONDS = 1;
    private static final double RETRY_SECONDS = 0.5;
    /** Steps that need no answer, such as finding the last arm's port, follow each other at once. */
    private static final int MAX_STEPS_AT_ONCE = 8;

    /** A step, under a key that changes when another is due. */
    private record Due(String key, Maker maker) {}

    private interface Maker {
        Step make() throws IOException;
    }

    private final SetupSettings settings;
    private final Clock clock;
    private final Buses buses;
    private final CameraPreviews previews;
    private final ProgressFile progressFile;
    private Progress progress;
    private @Nullable Session session;
    private Step step;
    private String stepKey = "";
    /** Lasts until the user does something. */
    private Optional<String> notice;
    /** Lasts until the step works again. */
    private Optional<String> failure = Optional.empty();

    private double pollAt = Double.NEGATIVE_INFINITY;
    private double saveAt;
    private boolean started;
    private boolean ended;

    Wizard(
            SetupSettings settings,
            Optional<String> problem,
            SerialLine.Opener opener,
            CameraPreviews previews,
            Clock clock) {
        this.settings = settings;
        this.notice = problem.map(text -> "The console could not start: " + text);
        this.previews = previews;
        this.clock = clock;
        this.buses = new Buses(opener, clock);
        this.progressFile = new ProgressFile(settings.stateDirectory());
        this.progress = resume();
        this.step = new RobotStep(settings, progress);
    }

    /** Whether the user has saved or left. */
    boolean hasEnded() {
        return ended;
    }

    void poll() {
        if (ended || clock.seconds() < pollAt) {
            return;
        }
        try {
            int steps = 0;
            do {
                enterDueStep();
                step.poll();
            } while (!due().key().equals(stepKey) && ++steps < MAX_STEPS_AT_ONCE);
            if (started && clock.seconds() >= saveAt) {
                saveAt = clock.seconds() + SAVE_PERIOD_SECONDS;
                progressFile.save(progress);
            }
            failure = Optional.empty();
        } catch (IOException | ConfigException | Failure e) {
            failure = Optional.ofNullable(e.getMessage());
            pollAt = clock.seconds() + RETRY_SECONDS;
        }
    }

    /** Throws {@link RequestRefusedException}. */
    JsonNode act(Action action) {
        if (ended) {
            throw conflict("The set-up has ended");
        }
        notice = Optional.empty();
        try {
            switch (action.name()) {
                case "leave" -> leave();
                case "restart" -> restart();
                case "back" -> goBack(action.text("stage"));
                default -> step.act(action);
            }
            return Json.object();
        } catch (Action.Question question) {
            return Json.object().set("question", question.toJson());
        } catch (IOException | ConfigException | Failure e) {
            throw conflict(String.valueOf(e.getMessage()));
        } finally {
            started = true;
            saveAt = Double.NEGATIVE_INFINITY;
            pollAt = Double.NEGATIVE_INFINITY;
            poll();
        }
    }

    ObjectNode state() {
        ObjectNode state = Json.object().put("problem", notice.or(() -> failure).orElse(null));
        step.describe(state);
        return state;
    }

    @Override
    public void close() {
        step.close();
        buses.close();
    }

    private Progress resume() {
        try {
            Optional<Progress> stored = progressFile.load();
            started = stored.isPresent();
            if (stored.isPresent()) {
                stored.get().forgetReadings();
                return stored.get();
            }
        } catch (ConfigException e) {
            notice = Optional.of("The set-up starts from the beginning: " + e.getMessage());
        }
        try {
            return SettingsText.toProgress(settings);
        } catch (ConfigException e) {
            notice = Optional.of("The set-up starts without the earlier settings: " + e.getMessage());
            return new Progress();
        }
    }

    private void leave() {
        if (started) {
            progressFile.save(progress);
        }
        ended = true;
    }

    private void restart() {
        progressFile.delete();
        progress = resume();
        stepKey = "";
    }

    private void goBack(String stage) {
        switch (stage) {
            case "robot" -> progress.robotChosen = false;
            case "ports" -> progress.portsDone = false;
            case "calibration" ->
                progress.arms.values().stream()
                        .filter(arm -> arm.stage == Progress.Stage.DONE)
                        .forEach(arm -> arm.moveTo(Progress.Stage.DIRECTIONS, ""));
            case "cameras" -> progress.camerasDone = false;
            case "save" -> {}
            default -> throw conflict("The set-up has no stage named " + Text.quote(stage));
        }
        progress.idsPort = "";
    }

    private void enterDueStep() throws IOException {
        Due due = due();
        if (!due.key().equals(stepKey)) {
            Step next = due.maker().make();
            step.close();
            step = next;
            stepKey = due.key();
        }
    }

    private Due due() {
        if (!progress.robotChosen) {
            session = null;
            buses.close();
            return new Due("robot", () -> new RobotStep(settings, progress));
        }
        Session now = session();
        if (!progress.idsPort.isEmpty()) {
            return new Due("ids", () -> new IdsStep(now));
        }
        Due ports = new Due("ports", () -> new PortsStep(now));
        if (!progress.portsDone) {
            return ports;
        }
        List<Role> roles = now.robot().roles();
        for (Role role : roles) {
            if (now.arm(role).port.isEmpty()) {
                return new Due("identify " + role.label(), () -> new IdentifyStep(now, role));
            }
        }
        try {
            new StoredCalibrations(now).readArms();
        } catch (IOException e) {
            // That step says what is wrong with each port.
            progress.portsDone = false;
            return ports;
        }
        for (Role role : roles) {
            if (now.arm(role).stage == Progress.Stage.CHOICE) {
                return new Due("choice " + role.label(), () -> new ChoiceStep(now, role));
            }
            if (now.arm(role).stage != Progress.Stage.DONE) {
                return new Due("calibration " + role.label(), () -> new CalibrationStep(now, role));
            }
        }
        return progress.camerasDone
                ? new Due("save", () -> new SaveStep(now, progressFile, () -> ended = true))
                : new Due("cameras", () -> new CamerasStep(now, previews));
    }

    private Session session() {
        if (session == null) {
            // A robot whose profile no longer loads has to be chosen again.
            progress.robotChosen = false;
            session = new Session(
                    settings, ChosenRobot.load(settings, progress.robot, progress.leaders), progress, buses, clock);
            progress.robotChosen = true;
        }
        return session;
    }
}

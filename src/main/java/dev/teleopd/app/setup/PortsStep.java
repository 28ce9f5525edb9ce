package dev.teleopd.app.setup;

import static dev.teleopd.server.http.RequestRefusedException.conflict;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.hardware.serial.SerialPorts;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Lists the ports as they come and go, and looks for servos on those that the user has asked for. */
final class PortsStep implements Step {
    private static final double PERIOD_SECONDS = 1;

    private final Session session;
    private final Progress progress;
    private final Map<String, PortSurvey> surveys = new LinkedHashMap<>();
    private List<SerialPorts.Port> present = List.of();
    private double dueAt = Double.NEGATIVE_INFINITY;

    PortsStep(Session session) {
        this.session = session;
        this.progress = session.progress();
    }

    @Override
    public void poll() throws IOException {
        if (session.clock().seconds() >= dueAt) {
            survey();
        }
    }

    @Override
    public void act(Action action) throws IOException {
        switch (action.name()) {
            case "probe" -> {
                action.texts("ports").stream().map(this::listed).toList().forEach(progress.askedPorts::add);
                survey();
            }
            case "ids" -> {
                String port = listed(action.text("port"));
                Set<Integer> found = PortSurvey.of(session, port).ids();
                progress.askedPorts.add(port);
                progress.idsPort = port;
                // A lone servo with id 1 is a new one.
                progress.idsGiven = new LinkedHashSet<>(found.equals(Set.of(1)) ? Set.of() : found);
            }
            case "forget-arms" -> session.robot().roles().forEach(role -> session.setPort(role, ""));
            case "ports-done" -> finish();
            default -> throw action.outOfTurn();
        }
    }

    @Override
    public void describe(ObjectNode state) {
        state.put("step", "ports").put("lacking", lacking().orElse(null));
        session.robot().roles().stream().map(Role::label).forEach(state.putArray("arms")::add);
        ArrayNode ports = state.putArray("ports");
        for (SerialPorts.Port adapter : present) {
            String port = adapter.path().toString();
            Optional<PortSurvey> survey = Optional.ofNullable(surveys.get(port));
            ports.addObject()
                    .put("port", port)
                    .put("title", title(adapter))
                    .put("likely", adapter.likelyServoBoard())
                    .put(
                            "status",
                            survey.map(found -> found.status().name().toLowerCase(Locale.ROOT))
                                    .orElse("unasked"))
                    .put(
                            "text",
                            survey.map(found -> found.text() + advice(adapter, found))
                                    .orElse(port))
                    .put(
                            "arm",
                            session.robot().roles().stream()
                                    .filter(role -> isFound(role)
                                            && session.arm(role).port.equals(port))
                                    .map(Role::label)
                                    .findFirst()
                                    .orElse(null));
        }
    }

    private void survey() throws IOException {
        present = session.ports();
        List<String> ports =
                present.stream().map(port -> port.path().toString()).toList();
        // The settings may call a port by another of its names.
        progress.arms
                .values()
                .forEach(arm -> arm.port = ports.stream()
                        .filter(port -> SerialPorts.isSame(Path.of(port), Path.of(arm.port)))
                        .findFirst()
                        .orElse(arm.port));
        surveys.clear();
        ports.stream()
                .filter(progress.askedPorts::contains)
                .forEach(port -> surveys.put(port, PortSurvey.of(session, port)));
        dueAt = session.clock().seconds() + PERIOD_SECONDS;
    }

    private static String title(SerialPorts.Port port) {
        try {
            Path device = port.path().startsWith("/dev") ? port.path().toRealPath() : port.path();
            return device.getFileName() + " (" + port.description() + ")";
        } catch (IOException unplugged) {
            return port.description();
        }
    }

    private static String advice(SerialPorts.Port port, PortSurvey survey) {
        return survey.status() == PortSurvey.Status.READY && port.followsSocket()
                ? " This board is known by its USB socket, so keep it in that one."
                : "";
    }

    private void finish() throws IOException {
        survey();
        lacking().ifPresent(reason -> {
            throw conflict(reason);
        });
        session.robot().roles().stream().filter(role -> !isFound(role)).forEach(role -> session.setPort(role, ""));
        progress.portsDone = true;
    }

    private boolean isFound(Role role) {
        PortSurvey survey = surveys.get(session.arm(role).port);
        return survey != null && survey.fits(role);
    }

    private Optional<String> lacking() {
        List<Role> roles = session.robot().roles();
        List<PortSurvey> free = new ArrayList<>(surveys.values());
        for (Role role : roles) {
            free.stream().filter(survey -> survey.fits(role)).findFirst().ifPresent(free::remove);
        }
        int found = surveys.size() - free.size();
        return found == roles.size()
                ? Optional.empty()
                : Optional.of(
                        roles.size() == 1
                                ? "No whole arm answers yet. This page keeps looking."
                                : "So far " + found + " of the " + roles.size()
                                        + " arms answer. This page keeps looking.");
    }

    private String listed(String port) {
        if (present.stream().noneMatch(adapter -> adapter.path().toString().equals(port))) {
            throw conflict("The port " + Text.quote(port) + " is not plugged in");
        }
        return port;
    }
}

package dev.teleopd.app.setup;

import static dev.teleopd.server.http.RequestRefusedException.conflict;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.support.Glob;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The user names the cameras by their pictures. */
final class CamerasStep implements Step {
    private static final double PERIOD_SECONDS = 1;

    private final Session session;
    private final CameraPreviews previews;
    private final Map<String, Progress.Camera> chosen;
    private final List<String> names;
    private double dueAt = Double.NEGATIVE_INFINITY;
    /** By source, also of cameras that have no name yet. */
    private final Map<String, Integer> rotations = new HashMap<>();

    CamerasStep(Session session, CameraPreviews previews) {
        this.session = session;
        this.previews = previews;
        this.chosen = session.progress().cameras;
        Set<String> mounted = session.robot().profile().cameraLinks().keySet();
        this.names = mounted.isEmpty() ? List.of("front", "wrist") : List.copyOf(mounted);
        chosen.keySet().retainAll(names);
        chosen.values().forEach(camera -> rotations.put(camera.source(), camera.rotation()));
    }

    /** A named camera that is unplugged stays in the list, where the user sees it and can drop it. */
    @Override
    public void poll() throws IOException {
        if (session.clock().seconds() >= dueAt) {
            Stream<String> named = chosen.values().stream().map(Progress.Camera::source);
            previews.show(Stream.concat(named, pluggedIn()).distinct().toList());
            dueAt = session.clock().seconds() + PERIOD_SECONDS;
        }
    }

    @Override
    public void act(Action action) {
        switch (action.name()) {
            case "camera" -> choose(action.integer("number"), action.optionalText("name"), action.integer("rotation"));
            case "cameras-done" -> {
                // The profile's order, whose first camera is the console's large one.
                Map<String, Progress.Camera> ordered = new LinkedHashMap<>();
                names.stream().filter(chosen::containsKey).forEach(name -> ordered.put(name, chosen.get(name)));
                session.progress().cameras = ordered;
                session.progress().camerasDone = true;
            }
            default -> throw action.outOfTurn();
        }
    }

    @Override
    public void describe(ObjectNode state) {
        names.forEach(state.put("step", "cameras").putArray("names")::add);
        ArrayNode cameras = state.putArray("cameras");
        for (CameraPreviews.Preview preview : previews.list()) {
            cameras.addObject()
                    .put("number", preview.number())
                    .put("title", preview.title())
                    .put("problem", preview.problem().orElse(null))
                    .put("rotation", rotations.getOrDefault(preview.source(), 0))
                    .put(
                            "name",
                            chosen.entrySet().stream()
                                    .filter(entry -> entry.getValue().source().equals(preview.source()))
                                    .map(Map.Entry::getKey)
                                    .findFirst()
                                    .orElse(null));
        }
    }

    @Override
    public void close() {
        previews.close();
    }

    private void choose(int number, Optional<String> name, int rotation) {
        String source = previews.list().stream()
                .filter(preview -> preview.number() == number)
                .findFirst()
                .orElseThrow(() -> conflict("That camera is not plugged in"))
                .source();
        if (!name.map(names::contains).orElse(true) || !Set.of(0, 90, 180, 270).contains(rotation)) {
            throw conflict("A camera's name is one of " + names + ", and its rotation 0, 90, 180 or 270");
        }
        rotations.put(source, rotation);
        chosen.values().removeIf(camera -> camera.source().equals(source));
        name.ifPresent(given -> chosen.put(given, new Progress.Camera(source, rotation)));
    }

    /** udev gives a camera two names by path. */
    private Stream<String> pluggedIn() throws IOException {
        Map<Path, String> byDevice = new LinkedHashMap<>();
        for (Path link : Glob.matching(session.settings().cameraPattern())) {
            byDevice.putIfAbsent(link.toRealPath(), link.toString());
        }
        return byDevice.values().stream();
    }
}

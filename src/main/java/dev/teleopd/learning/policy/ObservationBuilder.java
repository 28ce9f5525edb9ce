package dev.teleopd.learning.policy;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.hardware.camera.Frame;
import dev.teleopd.learning.observation.FrameHistory;
import dev.teleopd.learning.observation.StateSampler;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.support.Json;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds the observations that a contract asks for. It watches the contract's cameras until it is closed. */
final class ObservationBuilder implements AutoCloseable {
    /** A picture further than this from its time would mislead the policy. */
    private static final double MAX_PICTURE_AGE_SECONDS = 0.5;

    private final ModalityConfig contract;
    private final StatusHistory history;
    private final double fps;
    private final Map<Camera, FrameHistory> strips = new LinkedHashMap<>();

    ObservationBuilder(ModalityConfig contract, List<Camera> cameras, StatusHistory history, double fps) {
        this.contract = contract;
        this.history = history;
        this.fps = fps;
        for (Camera camera : cameras) {
            if (contract.video().keys().contains(camera.settings().name())) {
                FrameHistory strip = new FrameHistory(
                        3 + (int) (contract.video().depth() * camera.settings().fps() / fps));
                strips.put(camera, strip);
                camera.addSink(strip);
            }
        }
    }

    boolean hasPictures() {
        return strips.values().stream()
                .allMatch(strip -> strip.after(Double.NEGATIVE_INFINITY).isPresent());
    }

    /** The {@code data} of a {@code get_action} request. A history that reaches too far back repeats the oldest picture. */
    ObjectNode observe(double time, StateSampler sampler, Task task) throws PolicyException {
        ObjectNode observation = Json.object();
        for (Camera camera : strips.keySet()) {
            put(observation, "video", camera.settings().name(), pictures(camera, time));
        }
        List<Map<String, float[]>> states = contract.state().steps().stream()
                .map(step -> sampler.state(history.measuredAt(time + step / fps)))
                .toList();
        for (String key : contract.state().keys()) {
            int size = requireNonNull(states.get(0).get(key)).length;
            ByteBuffer data =
                    ByteBuffer.allocate(Float.BYTES * size * states.size()).order(ByteOrder.LITTLE_ENDIAN);
            FloatBuffer floats = data.asFloatBuffer();
            states.forEach(state -> floats.put(requireNonNull(state.get(key))));
            put(observation, "state", key, new Tensor("<f4", List.of(1, states.size(), size), false, data));
        }
        for (String key : contract.language().keys()) {
            String text = key.matches(".*sub_?task.*") ? task.subtask().orElse(task.text()) : task.text();
            if (contract.flat()) {
                observation.putArray(key).add(text);
            } else {
                observation
                        .withObjectProperty("language")
                        .putArray(key)
                        .addArray()
                        .add(text);
            }
        }
        if (contract.flat()) {
            return observation;
        }
        List.of("video", "state", "language").forEach(observation::withObjectProperty);
        ObjectNode data = Json.object().putNull("options");
        data.set("observation", observation);
        return data;
    }

    @Override
    public void close() {
        strips.forEach(Camera::removeSink);
        strips.values().forEach(FrameHistory::release);
    }

    private Tensor pictures(Camera camera, double time) throws PolicyException {
        int width = camera.settings().shownWidth();
        int height = camera.settings().shownHeight();
        List<Integer> steps = contract.video().steps();
        FrameHistory strip = requireNonNull(strips.get(camera));
        if (strip.after(time
                        - Math.max(
                                MAX_PICTURE_AGE_SECONDS, 3 / camera.settings().fps()))
                .isEmpty()) {
            throw new PolicyException(
                    "The policy needs the camera " + camera.settings().name() + ", which has no signal");
        }
        ByteBuffer i420 = ByteBuffer.allocate(width * height * 3 / 2);
        ByteBuffer rgb = ByteBuffer.allocate(steps.size() * width * height * 3);
        for (int step : steps) {
            strip.copyNearest(time + step / fps, i420);
            rgb.put(Frame.toRgb(i420.array(), width, height));
        }
        return new Tensor("|u1", List.of(1, steps.size(), height, width, 3), false, rgb);
    }

    private void put(ObjectNode observation, String modality, String key, Tensor tensor) {
        if (contract.flat()) {
            observation.putPOJO(modality + "." + key, tensor.packed(contract.encoding()));
        } else {
            observation.withObjectProperty(modality).putPOJO(key, tensor.packed(contract.encoding()));
        }
    }
}

package dev.teleopd.learning.policy.gr00t;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.geometry.Range;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.learning.policy.PolicyException;
import dev.teleopd.learning.policy.PolicyProtocol;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What a server's modality config asks for, checked against what this robot has.
 *
 * @param flat whether it is an N1.5 server, whose keys carry their modality and which cannot be reset
 */
record ModalityConfig(
        Tensor.Encoding encoding, boolean flat, Modality video, Modality state, Modality language, Modality action) {
    private static final int MAX_HORIZON_STEPS = 1000;

    /** {@code steps} count from the present one, so those of a history are negative. */
    record Modality(List<String> keys, List<Integer> steps) {}

    static ModalityConfig read(JsonNode config, FeatureLayout layout, Collection<String> cameras, double fps)
            throws PolicyException {
        JsonNode action = config.path("action");
        boolean flat = action.path("as_json").isTextual();
        ModalityConfig parsed = new ModalityConfig(
                action.has("__ModalityConfig__") ? Tensor.Encoding.MSGPACK_NUMPY : Tensor.Encoding.NPY,
                flat,
                modality(config, "video", flat),
                modality(config, "state", flat),
                modality(config, "language", flat),
                modality(config, "action", flat));
        checkKeys(parsed.video, "camera", cameras);
        checkKeys(parsed.state, "state", layout.stateGroups().keySet());
        checkKeys(parsed.action, "action", layout.actionGroups().keySet());
        parsed.checkSteps(fps);
        for (JsonNode kind : action.path("as_json").path("action_configs")) {
            if (kind.path("rep").asText().equalsIgnoreCase("DELTA")) {
                throw new PolicyException(
                        "The policy gives DELTA actions, but only ABSOLUTE and RELATIVE ones can be played");
            }
        }
        return parsed;
    }

    /** The {@code data} of a {@code get_action} request. */
    ObjectNode request(PolicyProtocol.Observation observation) {
        ObjectNode tree = Json.object();
        observation.videos().forEach((camera, pictures) -> {
            List<Integer> shape = List.of(1, video.steps.size(), pictures.height(), pictures.width(), 3);
            put(tree, "video", camera, new Tensor("|u1", shape, false, pictures.rgb()));
        });
        List<Map<String, float[]>> states = observation.states();
        Task task = observation.task();
        for (String key : state.keys()) {
            int size = requireNonNull(states.get(0).get(key)).length;
            ByteBuffer data =
                    ByteBuffer.allocate(Float.BYTES * size * states.size()).order(ByteOrder.LITTLE_ENDIAN);
            FloatBuffer floats = data.asFloatBuffer();
            states.forEach(step -> floats.put(requireNonNull(step.get(key))));
            put(tree, "state", key, new Tensor("<f4", List.of(1, states.size(), size), false, data));
        }
        for (String key : language.keys()) {
            String text = key.matches(".*sub_?task.*") ? task.subtask().orElse(task.text()) : task.text();
            if (flat) {
                tree.putArray(key).add(text);
            } else {
                tree.withObjectProperty("language").putArray(key).addArray().add(text);
            }
        }
        if (flat) {
            return tree;
        }
        List.of("video", "state", "language").forEach(tree::withObjectProperty);
        ObjectNode data = Json.object().putNull("options");
        data.set("observation", tree);
        return data;
    }

    /** The actions of a reply to {@code get_action}. */
    PolicyProtocol.Actions actions(JsonNode reply) throws PolicyException {
        Map<String, Tensor> tensors = new LinkedHashMap<>();
        int horizon = 0;
        for (String key : action.keys) {
            Tensor tensor =
                    tensor(flat ? reply.path("action." + key) : reply.path(0).path(key), key);
            int steps = tensor.shape().get(tensor.shape().size() - 2);
            if (horizon != 0 && steps != horizon) {
                throw new PolicyException(
                        "The policy's action " + key + " has " + steps + " steps, but those before it have " + horizon);
            }
            horizon = steps;
            tensors.put(key, tensor);
        }
        List<Map<String, float[]>> steps = new ArrayList<>();
        while (steps.size() < horizon) {
            Map<String, float[]> groups = new LinkedHashMap<>();
            tensors.forEach((key, tensor) -> groups.put(key, tensor.row(steps.size())));
            steps.add(groups);
        }
        return new PolicyProtocol.Actions(action.steps.get(0), steps);
    }

    private void put(ObjectNode tree, String modality, String key, Tensor tensor) {
        if (flat) {
            tree.putPOJO(modality + "." + key, tensor.packed(encoding));
        } else {
            tree.withObjectProperty(modality).putPOJO(key, tensor.packed(encoding));
        }
    }

    private static Tensor tensor(JsonNode node, String key) throws PolicyException {
        try {
            if (node.isMissingNode()) {
                throw new BadMessageException("is missing");
            }
            Tensor tensor = Tensor.read(node);
            List<Integer> shape = tensor.shape();
            if (!(shape.size() == 2 || (shape.size() == 3 && shape.get(0) == 1))
                    || !new Range(1, MAX_HORIZON_STEPS).contains(shape.get(shape.size() - 2))) {
                throw new BadMessageException("has the shape " + shape + ", but needs [1, steps, values], with up to "
                        + MAX_HORIZON_STEPS + " steps");
            }
            return tensor;
        } catch (BadMessageException e) {
            throw new PolicyException("The policy's action " + key + " " + e.reason());
        }
    }

    private void checkSteps(double fps) throws PolicyException {
        if (action.keys.isEmpty() || action.steps.isEmpty()) {
            throw new PolicyException("The policy server's modality config names no actions");
        }
        if (!action.steps.equals(IntStream.range(0, action.steps.size())
                .mapToObj(step -> step + action.steps.get(0))
                .toList())) {
            throw new PolicyException("The policy's action steps must follow each other, but are "
                    + Text.oneLine(action.steps.toString(), 80));
        }
        // A chunk that starts far ahead would count as a full buffer, while its first step drove the base on and on.
        if (!new Range(-fps, fps).contains(action.steps.get(0))) {
            throw new PolicyException("The policy's first action step is " + action.steps.get(0)
                    + ", but must be within a second of the present");
        }
        Range reach = new Range(-(StatusHistory.SECONDS - 1) * fps, 0);
        for (Modality seen : List.of(video, state)) {
            if (!seen.steps.stream().allMatch(reach::contains)
                    || seen.steps.size() > 32
                    || (seen.steps.isEmpty() && !seen.keys.isEmpty())) {
                throw new PolicyException("The policy asks to see the steps " + Text.oneLine(seen.steps.toString(), 80)
                        + ", but can have 1 to 32 of " + Math.round(reach.min()) + " to 0");
            }
        }
    }

    private static void checkKeys(Modality modality, String kind, Collection<String> known) throws PolicyException {
        for (String key : modality.keys) {
            if (!known.contains(key)) {
                throw new PolicyException("The policy needs the " + kind + " " + Text.quote(key)
                        + ", but this robot has only " + String.join(", ", known)
                        + (key.matches(".*_(tool|joints|arm)") ? "; robot.actions chooses poses or joints" : ""));
            }
        }
    }

    private static Modality modality(JsonNode config, String name, boolean flat) throws PolicyException {
        JsonNode fields = config.path(name).path("as_json");
        try {
            fields = fields.isTextual() ? Json.parse(fields.textValue()) : fields;
        } catch (BadMessageException e) {
            throw new PolicyException("The policy server's modality config for " + name + " is refused: " + e.reason());
        }
        Set<String> keys = new LinkedHashSet<>();
        fields.path("modality_keys")
                .forEach(key -> keys.add(flat ? key.asText().replaceFirst("^" + name + "\\.", "") : key.asText()));
        List<Integer> steps = new ArrayList<>();
        fields.path("delta_indices").forEach(step -> steps.add(step.asInt()));
        return new Modality(List.copyOf(keys), List.copyOf(steps));
    }
}

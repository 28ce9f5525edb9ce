package dev.teleopd.learning.policy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.control.Pose2d;
import dev.teleopd.control.Setpoint;
import dev.teleopd.geometry.Range;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    record Modality(List<String> keys, List<Integer> steps) {
        int depth() {
            return -steps.stream().reduce(0, Math::min);
        }
    }

    static ModalityConfig read(JsonNode config, FeatureLayout layout, Collection<String> cameras, double fps)
            throws PolicyException {
        JsonNode action = config.path("action");
        boolean flat = action.path("as_json").isTextual();
        ModalityConfig contract = new ModalityConfig(
                action.has("__ModalityConfig__") ? Tensor.Encoding.MSGPACK_NUMPY : Tensor.Encoding.NPY,
                flat,
                modality(config, "video", flat),
                modality(config, "state", flat),
                modality(config, "language", flat),
                modality(config, "action", flat));
        checkKeys(contract.video, "camera", cameras);
        checkKeys(contract.state, "state", layout.stateGroups().keySet());
        checkKeys(contract.action, "action", layout.actionGroups().keySet());
        contract.checkSteps(fps);
        for (JsonNode kind : action.path("as_json").path("action_configs")) {
            if (kind.path("rep").asText().equalsIgnoreCase("DELTA")) {
                throw new PolicyException(
                        "The policy gives DELTA actions, but only ABSOLUTE and RELATIVE ones can be played");
            }
        }
        return contract;
    }

    /** The actions of a reply to {@code get_action}. The base's positions count from {@code origin}. */
    List<Setpoint> actions(JsonNode reply, FeatureLayout layout, Pose2d origin) throws PolicyException {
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
        List<Setpoint> steps = new ArrayList<>();
        try {
            while (steps.size() < horizon) {
                Map<String, float[]> groups = new LinkedHashMap<>();
                tensors.forEach((key, tensor) -> groups.put(key, tensor.row(steps.size())));
                steps.add(layout.decode(groups, Optional.of(origin)));
            }
        } catch (BadMessageException e) {
            throw new PolicyException("The policy's action " + e.reason());
        }
        return List.copyOf(steps);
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
                        + ", but this robot has only " + String.join(", ", known));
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

package dev.teleopd.server.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.control.CombinedInput;
import dev.teleopd.control.Event;
import dev.teleopd.control.device.Handles;
import dev.teleopd.control.device.Jog;
import dev.teleopd.control.device.Leaders;
import dev.teleopd.geometry.PoseJson;
import dev.teleopd.robot.Side;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The messages of the {@code input} channel, a union tagged by {@code type}. */
final class InputMessage {
    private static final double MAX_JOINT_RADIANS = 4 * Math.PI;

    private InputMessage() {}

    static Event read(JsonNode message) throws BadMessageException {
        return switch (message.path("type").asText()) {
            case "heartbeat" -> new Event.Heartbeat();
            case "hand" ->
                new Handles.Reading(
                        HandMessage.read(message.path("data")),
                        OptionalDouble.of(stamp(message)),
                        message.path("clutch").asBoolean());
            case "sight" -> new Event.VideoStatus(message.path("current").asBoolean());
            case "jog" -> jog(message);
            case "lead" -> lead(message);
            default ->
                throw new BadMessageException("there is no input of type "
                        + Text.quote(message.path("type").asText()));
        };
    }

    private static Event jog(JsonNode message) throws BadMessageException {
        List<Double> axes = new ArrayList<>();
        for (Side side : Side.values()) {
            addAxes(axes, message, side.key(), Jog.ARM_AXES);
        }
        axes.add(message.has("lift") ? Json.number(message.get("lift"), "lift") : 0);
        addAxes(axes, message, "base", 2);
        addAxes(axes, message, "head", 2);
        axes.add(message.has("lateral") ? Json.number(message.get("lateral"), "lateral") : 0);
        return new Jog.Reading(stamp(message), List.copyOf(axes));
    }

    private static Event lead(JsonNode message) throws BadMessageException {
        Map<Side, Leaders.Lead> leads = new EnumMap<>(Side.class);
        for (Side side : Side.values()) {
            JsonNode lead = message.path(side.key());
            if (lead.isObject()) {
                leads.put(
                        side,
                        new Leaders.Lead(
                                lead.hasNonNull("pose")
                                        ? Optional.of(PoseJson.read(lead.get("pose"), side.key() + ".pose"))
                                        : Optional.empty(),
                                lead.path("axes").asText().equals("base")
                                        ? CombinedInput.Axes.BASE
                                        : CombinedInput.Axes.OWN,
                                lead.path("hold").asInt(),
                                Json.number(lead.path("gripper"), side.key() + ".gripper"),
                                joints(lead, side.key())));
            }
        }
        return new Leaders.Reading(stamp(message), Map.copyOf(leads));
    }

    private static Optional<Leaders.Joints> joints(JsonNode lead, String side) throws BadMessageException {
        if (!lead.hasNonNull("joints")) {
            return Optional.empty();
        }
        if (!lead.get("joints").isObject() || !lead.path("kind").isTextual()) {
            throw new BadMessageException(
                    side + ".joints must be an object of radians, with a text as " + side + ".kind");
        }
        Map<String, Double> radians = new HashMap<>();
        for (Map.Entry<String, JsonNode> joint : lead.get("joints").properties()) {
            double value = Json.number(joint.getValue(), "each of " + side + ".joints");
            if (Math.abs(value) > MAX_JOINT_RADIANS) {
                throw new BadMessageException(side + ".joints has a value beyond two turns; give radians");
            }
            radians.put(joint.getKey(), value);
        }
        return Optional.of(new Leaders.Joints(lead.get("kind").asText(), radians));
    }

    private static void addAxes(List<Double> axes, JsonNode message, String field, int count)
            throws BadMessageException {
        Arrays.stream(message.has(field) ? Json.numbers(message.get(field), count, field) : new double[count])
                .forEach(axes::add);
    }

    private static double stamp(JsonNode message) throws BadMessageException {
        return Json.number(message.path("t"), "t");
    }
}

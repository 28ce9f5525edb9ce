package dev.teleopd.server.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.control.Event;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What an operator may send on the {@code control} channel as an object: all that control does not handle. */
public sealed interface OperatorRequest extends Event {
    /** Those without fields; their type is their name in lower case. */
    enum Plain implements OperatorRequest {
        EPISODE_START,
        EPISODE_DISCARD,
        EPISODE_REDO,
        NEXT_STEP,
        CLIP_START,
        CLIP_DISCARD,
        MOTIONS_RELOAD,
        RELAX
    }

    record SetTask(Task task) implements OperatorRequest {}

    record PlayMotion(String name) implements OperatorRequest {}

    record SaveClip(String name) implements OperatorRequest {}

    @Override
    default boolean stops() {
        return false;
    }

    static OperatorRequest read(JsonNode message) throws BadMessageException {
        String type = message.path("type").asText();
        return switch (type) {
            case "task" -> new SetTask(task(message));
            case "motion" -> new PlayMotion(text(message.path("name"), "name"));
            case "clip_save" -> new SaveClip(text(message.path("name"), "name"));
            default ->
                Arrays.stream(Plain.values())
                        .filter(plain -> plain.name().toLowerCase(Locale.ROOT).equals(type))
                        .findAny()
                        .orElseThrow(() -> new BadMessageException("there is no request of type " + Text.quote(type)));
        };
    }

    private static Task task(JsonNode message) throws BadMessageException {
        List<String> steps = new ArrayList<>();
        for (JsonNode step : message.path("steps")) {
            steps.add(text(step, "a step"));
        }
        if (steps.size() > Task.MAX_STEPS) {
            throw new BadMessageException("a task has at most " + Task.MAX_STEPS + " steps");
        }
        return new Task(text(message.path("text"), "the task"), List.copyOf(steps), 0);
    }

    private static String text(JsonNode node, String what) throws BadMessageException {
        if (!node.isTextual() || !Task.isText(node.textValue())) {
            throw new BadMessageException(what + " must be " + Task.TEXT_RULE);
        }
        return node.textValue().strip();
    }
}

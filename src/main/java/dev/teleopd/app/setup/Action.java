package dev.teleopd.app.setup;

import static dev.teleopd.server.http.RequestRefusedException.conflict;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.support.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** What the user has pressed, with its arguments. */
record Action(String name, JsonNode arguments) {
    /** Ends an action that has changed nothing yet. The page asks, and sends the action again if the user agrees. */
    static final class Question extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final String key;
        private final String yes;

        private Question(String key, String text, String yes) {
            super(text, null, false, false);
            this.key = key;
            this.yes = yes;
        }

        ObjectNode toJson() {
            return Json.object().put("key", key).put("text", getMessage()).put("yes", yes);
        }
    }

    String text(String key) {
        return checked(key, JsonNode::isTextual, "a text").textValue();
    }

    int integer(String key) {
        return checked(key, JsonNode::isInt, "a whole number").intValue();
    }

    boolean flag(String key) {
        return checked(key, JsonNode::isBoolean, "true or false").booleanValue();
    }

    Optional<String> optionalText(String key) {
        return arguments.hasNonNull(key) ? Optional.of(text(key)) : Optional.empty();
    }

    List<String> texts(String key) {
        return arguments.path(key).valueStream().map(JsonNode::asText).toList();
    }

    /** Returns only if the user has agreed. {@code yes} is what the button says. */
    void confirm(String key, String question, String yes) {
        if (!texts("confirmed").contains(key)) {
            throw new Question(key, question, yes);
        }
    }

    /** To be called before torque is turned off. */
    void confirmHolding(String what) {
        confirm(
                "hold",
                "Hold " + what + ", or put something under it. It is about to go limp, and would fall.",
                "It is supported: release");
    }

    RuntimeException outOfTurn() {
        return conflict("The set-up is at another step now");
    }

    private JsonNode checked(String key, Predicate<JsonNode> isRight, String wanted) {
        if (!isRight.test(arguments.path(key))) {
            throw conflict("The action " + name + " needs " + wanted + " as \"" + key + "\"");
        }
        return arguments.path(key);
    }
}

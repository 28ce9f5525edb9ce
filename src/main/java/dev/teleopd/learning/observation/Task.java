package dev.teleopd.learning.observation;

import java.util.List;
import java.util.Optional;

/** What is to be done, in words, and the step of it that the operator has come to. */
public record Task(String text, List<String> steps, int step) {
    public static final String TEXT_RULE = "one line of 1 to 500 characters";
    public static final int MAX_STEPS = 50;

    /** U+FFFD is what is left of a flag's accents under a locale that cannot spell them. */
    public static boolean isText(String text) {
        return !text.isBlank() && text.matches("[^\\p{Cc}\\p{Cs}\\uFFFD]{1,500}");
    }

    public Optional<String> subtask() {
        return steps.isEmpty() ? Optional.empty() : Optional.of(steps.get(step));
    }

    /** The last step stays. */
    public Task advanced() {
        return new Task(text, steps, Math.max(0, Math.min(step + 1, steps.size() - 1)));
    }

    public Task fromTheStart() {
        return new Task(text, steps, 0);
    }
}

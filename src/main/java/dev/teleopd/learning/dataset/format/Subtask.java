package dev.teleopd.learning.dataset.format;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** A step of a task. It lasts from its first frame until the next step starts, or the episode ends. */
public record Subtask(String text, int start) {
    /** Sorted, and without the steps that no frame belongs to. Of two that start together, the later one stays. */
    public static List<Subtask> within(List<Subtask> steps, int length) {
        SortedMap<Integer, Subtask> byStart = new TreeMap<>();
        for (Subtask step : steps) {
            int start = Math.max(0, step.start);
            if (start < length && !step.text.isBlank()) {
                byStart.put(start, new Subtask(step.text, start));
            }
        }
        return List.copyOf(byStart.values());
    }
}

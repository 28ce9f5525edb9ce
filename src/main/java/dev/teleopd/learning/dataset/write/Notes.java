package dev.teleopd.learning.dataset.write;

import dev.teleopd.learning.dataset.format.Subtask;
import java.util.List;

/** What is saved with an episode besides its frames. */
public record Notes(String task, List<Subtask> subtasks, int repeatedFrames, int gaps) {
    public Notes {
        subtasks = List.copyOf(subtasks);
    }

    public static Notes of(String task) {
        return new Notes(task, List.of(), 0, 0);
    }
}

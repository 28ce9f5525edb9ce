package dev.teleopd.learning.dataset.write;

import dev.teleopd.learning.dataset.format.Subtask;
import java.util.List;

/** What is saved with an episode besides its frames. */
public record EpisodeMetadata(String task, List<Subtask> subtasks, int repeatedFrames, int gaps) {
    public EpisodeMetadata {
        subtasks = List.copyOf(subtasks);
    }

    public static EpisodeMetadata of(String task) {
        return new EpisodeMetadata(task, List.of(), 0, 0);
    }
}

package dev.teleopd.learning.recording;

import java.nio.file.Path;

/**
 * Where and what to record.
 *
 * @param trimIdle whether an episode begins only with its first movement
 * @param correctionsOnly whether each taking over from a policy is an episode, and nothing else is
 */
public record RecordingSettings(Path directory, boolean trimIdle, boolean correctionsOnly) {}

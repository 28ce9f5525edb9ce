package dev.teleopd.learning.recording;

import dev.teleopd.learning.dataset.video.VideoCodec;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Where and what to record.
 *
 * @param trimIdle whether an episode begins only with its first movement
 * @param correctionsOnly whether each taking over from a policy is an episode, and nothing else is
 * @param extraColumns whether a new dataset under LeRobot's names has teleopd's further columns, as any other has
 * @param codec of a new dataset; empty leaves it to the layout
 */
public record RecordingSettings(
        Path directory, boolean trimIdle, boolean correctionsOnly, boolean extraColumns, Optional<VideoCodec> codec) {}

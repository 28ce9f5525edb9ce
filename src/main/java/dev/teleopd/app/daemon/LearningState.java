package dev.teleopd.app.daemon;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.control.MotionPlayer;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Setpoint;
import dev.teleopd.geometry.PoseJson;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.learning.recording.Recorder;
import dev.teleopd.support.Json;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The parts of the {@code state} message that tell of the task, the recording, the policy and the motions. */
final class LearningState {
    private static final int PREVIEW_STEPS = 8;

    private LearningState() {}

    static ObjectNode of(Task task) {
        ObjectNode node = Json.object().put("text", task.text()).put("step", task.step());
        task.steps().forEach(node.putArray("steps")::add);
        return node;
    }

    static ObjectNode of(MotionPlayer.State player, List<String> names, Optional<Double> clipSeconds) {
        ObjectNode node = Json.object()
                .put("playing", player.playing().orElse(null))
                .put("progress", player.progress())
                .put("next", player.next().orElse(null))
                .put("clipSeconds", clipSeconds.orElse(null));
        names.forEach(node.putArray("names")::add);
        return node;
    }

    static ObjectNode of(Recorder.State recorder) {
        ObjectNode node = Json.object()
                .put("episodes", recorder.episodes())
                .put("seconds", recorder.seconds())
                .put("freeBytes", recorder.freeBytes())
                .put("problem", recorder.problem().orElse(null))
                .putNull("episode");
        recorder.episode()
                .ifPresent(episode -> node.putObject("episode")
                        .put("seconds", episode.seconds())
                        .put("repeats", episode.repeats())
                        .put("gaps", episode.gaps()));
        return node;
    }

    static ObjectNode of(PolicyRun.State policy, double inference) {
        ObjectNode node = Json.object()
                .put("stage", policy.stage().name().toLowerCase(Locale.ROOT))
                .put("problem", policy.problem().orElse(null))
                .put("previewing", policy.previewing())
                .put("inference", inference)
                .put("buffered", policy.buffered());
        ObjectNode preview = node.putObject("preview");
        List<Setpoint> steps = policy.preview();
        for (int i = 0; i < PREVIEW_STEPS && !steps.isEmpty(); i++) {
            steps.get(i * (steps.size() - 1) / (PREVIEW_STEPS - 1))
                    .tools()
                    .forEach((side, pose) ->
                            preview.withArrayProperty(side.key()).add(PoseJson.write(pose)));
        }
        return node;
    }
}

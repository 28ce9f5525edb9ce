package dev.teleopd.learning.policy;

import static java.util.Objects.requireNonNull;

import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.hardware.camera.Frame;
import dev.teleopd.learning.observation.FrameHistory;
import dev.teleopd.learning.observation.StateSampler;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.learning.observation.Task;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds the observations that a policy asks for. It watches the policy's cameras until it is closed. */
final class ObservationBuilder implements AutoCloseable {
    /** A picture further than this from its time would mislead the policy. */
    private static final double MAX_PICTURE_AGE_SECONDS = 0.5;

    private final PolicyProtocol.Inputs inputs;
    private final StatusHistory history;
    private final double fps;
    private final Map<Camera, FrameHistory> frameHistories = new LinkedHashMap<>();

    ObservationBuilder(PolicyProtocol.Inputs inputs, List<Camera> cameras, StatusHistory history, double fps) {
        this.inputs = inputs;
        this.history = history;
        this.fps = fps;
        int depth = -inputs.videoSteps().stream().reduce(0, Math::min);
        for (Camera camera : cameras) {
            if (inputs.cameras().contains(camera.settings().name())) {
                FrameHistory frames =
                        new FrameHistory(3 + (int) (depth * camera.settings().fps() / fps));
                frameHistories.put(camera, frames);
                camera.addSink(frames);
            }
        }
    }

    boolean hasPictures() {
        return frameHistories.values().stream()
                .allMatch(frames -> frames.after(Double.NEGATIVE_INFINITY).isPresent());
    }

    /** A history that reaches too far back repeats the oldest picture. */
    PolicyProtocol.Observation observe(double time, StateSampler sampler, Task task) throws PolicyException {
        Map<String, PolicyProtocol.Video> videos = new LinkedHashMap<>();
        for (Camera camera : frameHistories.keySet()) {
            videos.put(camera.settings().name(), video(camera, time));
        }
        List<Map<String, float[]>> states = inputs.stateSteps().stream()
                .map(step -> sampler.state(history.measuredAt(time + step / fps)))
                .toList();
        return new PolicyProtocol.Observation(videos, states, task);
    }

    @Override
    public void close() {
        frameHistories.forEach(Camera::removeSink);
        frameHistories.values().forEach(FrameHistory::release);
    }

    private PolicyProtocol.Video video(Camera camera, double time) throws PolicyException {
        int width = camera.settings().shownWidth();
        int height = camera.settings().shownHeight();
        List<Integer> steps = inputs.videoSteps();
        FrameHistory frames = requireNonNull(frameHistories.get(camera));
        if (frames.after(time
                        - Math.max(
                                MAX_PICTURE_AGE_SECONDS, 3 / camera.settings().fps()))
                .isEmpty()) {
            throw new PolicyException(
                    "The policy needs the camera " + camera.settings().name() + ", which has no signal");
        }
        ByteBuffer i420 = ByteBuffer.allocate(width * height * 3 / 2);
        ByteBuffer rgb = ByteBuffer.allocate(steps.size() * width * height * 3);
        for (int step : steps) {
            frames.copyNearest(time + step / fps, i420);
            rgb.put(Frame.toRgb(i420.array(), width, height));
        }
        return new PolicyProtocol.Video(width, height, rgb);
    }
}

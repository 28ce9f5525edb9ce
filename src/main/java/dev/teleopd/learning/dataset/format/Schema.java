package dev.teleopd.learning.dataset.format;

import dev.teleopd.learning.dataset.video.VideoCodec;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** What each frame of a recording holds. A dimension's name is {@code group.part}. */
public record Schema(
        String robotType,
        int fps,
        List<String> stateNames,
        List<String> actionNames,
        List<Camera> cameras,
        Storage storage) {
    /** The videos' codec, and which of teleopd's further columns the frames have. */
    public record Storage(VideoCodec codec, Set<String> extraColumns) {
        public static final Storage OURS = new Storage(
                VideoCodec.H264,
                Set.of(Feature.CAPTURE_TIME, Feature.INTERVENTION, Feature.LANGUAGE, Feature.SUBTASK_INDEX));

        /** What lerobot-record writes. lerobot merges only datasets that agree in both. */
        public static final Storage LEROBOTS = new Storage(VideoCodec.AV1, Set.of());
    }

    /** Its pictures are I420, so both sides are even. */
    public record Camera(String name, int width, int height) {
        private static final int MIN_SIDE_PIXELS = 16;

        public Camera {
            if (!name.matches("[\\w.-]+")) {
                throw new Failure(
                        "cannot record the camera " + Text.quote(name) + "; name it with letters, digits, _ and -");
            }
            if (Math.min(width, height) < MIN_SIDE_PIXELS || width % 2 != 0 || height % 2 != 0) {
                throw new Failure("cannot record the camera " + name + " at " + width + "x" + height
                        + "; give it even sides of 16 or more");
            }
        }

        public String key() {
            return Feature.CAMERA_PREFIX + name;
        }
    }

    public Schema {
        stateNames = List.copyOf(stateNames);
        actionNames = List.copyOf(actionNames);
        cameras = List.copyOf(cameras);
        if (fps <= 0 || stateNames.isEmpty() || actionNames.isEmpty()) {
            throw new IllegalArgumentException("a schema needs a rate, a state and an action");
        }
    }

    public Schema(String robotType, int fps, List<String> stateNames, List<String> actionNames, List<Camera> cameras) {
        this(robotType, fps, stateNames, actionNames, cameras, Storage.OURS);
    }

    /** The order in which cameras are named does not make another dataset. */
    public Schema withCamerasOrderedAs(Schema other) {
        List<String> order = other.cameras.stream().map(Camera::name).toList();
        List<Camera> sorted = new ArrayList<>(cameras);
        sorted.sort(Comparator.comparingInt(camera -> order.indexOf(camera.name())));
        return new Schema(robotType, fps, stateNames, actionNames, sorted, storage);
    }
}

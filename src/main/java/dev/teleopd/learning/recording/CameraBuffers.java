package dev.teleopd.learning.recording;

import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.learning.observation.FrameHistory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps the cameras' latest frames for as long as an episode needs them. The recorder's thread owns it. */
final class CameraBuffers {
    /** How long the encoder or the disk may pause before frames are lost. */
    static final double BUFFERED_SECONDS = 1;

    private final List<Camera> cameras;
    private final List<ByteBuffer> pictures;
    private final Map<Camera, FrameHistory> histories = new HashMap<>();

    CameraBuffers(List<Camera> cameras) {
        this.cameras = cameras;
        this.pictures = cameras.stream()
                .map(camera -> ByteBuffer.allocateDirect(
                        camera.settings().shownWidth() * camera.settings().shownHeight() * 3 / 2))
                .toList();
    }

    /** A track for each camera, in their order. */
    List<CameraTrack> start() {
        List<CameraTrack> tracks = new ArrayList<>();
        for (Camera camera : cameras) {
            FrameHistory history = new FrameHistory(
                    2 + (int) (BUFFERED_SECONDS * camera.settings().fps()));
            tracks.add(new CameraTrack(history, pictures.get(tracks.size())));
            histories.put(camera, history);
            camera.addSink(history);
        }
        return tracks;
    }

    void stop() {
        histories.forEach(Camera::removeSink);
        histories.values().forEach(FrameHistory::release);
        histories.clear();
    }
}

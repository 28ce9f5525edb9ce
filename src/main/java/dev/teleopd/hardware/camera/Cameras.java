package dev.teleopd.hardware.camera;

import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.OpenCvLibrary;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** All cameras, in track order. */
public final class Cameras implements AutoCloseable {
    private static final double NO_SIGNAL_PERIOD_SECONDS = 0.1;
    private static final long CLOSE_MILLIS = 200;

    private final List<Camera> all = new ArrayList<>();
    private final Map<String, FeedSource> feeds = new HashMap<>();
    private final Thread monitor =
            Threads.periodic("camera-monitor", NO_SIGNAL_PERIOD_SECONDS, () -> all.forEach(Camera::showIfLost));

    public Cameras(List<CameraSettings> cameras, Robot robot, Clock clock) {
        OpenCvLibrary.load();
        for (CameraSettings settings : cameras) {
            all.add(new Camera(settings, robot, clock));
            settings.source().feed().ifPresent(feed -> feeds.put(settings.name(), feed));
        }
    }

    public void start() {
        all.forEach(camera -> camera.thread().start());
        monitor.start();
    }

    public List<Camera> all() {
        return Collections.unmodifiableList(all);
    }

    /** Hands a picture, three bytes a pixel in RGB order, to a camera whose source is {@code feed}. */
    public void feed(String name, int width, int height, byte[] rgb) {
        FeedSource feed = feeds.get(name);
        if (feed == null) {
            throw new IllegalArgumentException("no camera named " + Text.quote(name)
                    + " has the source feed; those that have are " + feeds.keySet());
        }
        feed.offer(width, height, rgb);
    }

    /** A camera that is stuck in its read is left behind. */
    @Override
    public void close() {
        monitor.interrupt();
        all.forEach(camera -> camera.thread().interrupt());
        all.forEach(camera -> Threads.join(camera.thread(), CLOSE_MILLIS / all.size()));
    }
}

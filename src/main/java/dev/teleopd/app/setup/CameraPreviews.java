package dev.teleopd.app.setup;

import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.Cameras;
import dev.teleopd.hardware.camera.DeviceSource;
import dev.teleopd.hardware.camera.FileSource;
import dev.teleopd.hardware.camera.Frame;
import dev.teleopd.support.Clock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** Small live pictures of the cameras that are plugged in. Only {@link #picture} may be called from other threads. */
final class CameraPreviews implements AutoCloseable {
    private static final int WIDTH = 320;
    private static final int HEIGHT = 240;
    private static final double FPS = 10;

    /** {@code number} stays the same for as long as the wizard runs. */
    record Preview(int number, String source, String title, Optional<String> problem) {}

    private final Clock clock;
    private final List<String> numbered = new CopyOnWriteArrayList<>();
    private final Map<String, Cameras> open = new LinkedHashMap<>();
    private final Map<String, byte[]> pictures = new ConcurrentHashMap<>();

    CameraPreviews(Clock clock) {
        this.clock = clock;
    }

    /** Opens these, and closes all others. */
    void show(List<String> sources) {
        for (String gone : List.copyOf(open.keySet())) {
            if (!sources.contains(gone)) {
                Optional.ofNullable(open.remove(gone)).ifPresent(Cameras::close);
                pictures.remove(gone);
            }
        }
        sources.forEach(source -> open.computeIfAbsent(source, this::start));
    }

    List<Preview> list() {
        return open.entrySet().stream()
                .map(entry -> new Preview(
                        numbered.indexOf(entry.getKey()),
                        entry.getKey(),
                        title(Path.of(entry.getKey())),
                        entry.getValue().all().get(0).health().problem()))
                .toList();
    }

    Optional<ByteBuffer> picture(int number) {
        return number < numbered.size()
                ? Optional.ofNullable(pictures.get(numbered.get(number))).map(ByteBuffer::wrap)
                : Optional.empty();
    }

    @Override
    public void close() {
        show(List.of());
    }

    private Cameras start(String source) {
        if (!numbered.contains(source)) {
            numbered.add(source);
        }
        CameraSettings settings = new CameraSettings(
                "preview-" + numbered.indexOf(source),
                source.startsWith("/dev/") ? new DeviceSource.Spec(source) : new FileSource.Spec(Path.of(source)),
                WIDTH,
                HEIGHT,
                FPS,
                0,
                0);
        Cameras cameras = new Cameras(List.of(settings), listener -> {}, clock);
        Camera camera = cameras.all().get(0);
        camera.addSink(frame ->
                pictures.compute(source, (key, old) -> frame.capturedAt().isPresent() ? jpeg(frame) : null));
        cameras.start();
        return cameras;
    }

    private static byte[] jpeg(Frame frame) {
        Mat planes = new Mat(frame.height() * 3 / 2, frame.width(), CvType.CV_8UC1, frame.i420());
        Mat picture = new Mat();
        MatOfByte jpeg = new MatOfByte();
        try {
            Imgproc.cvtColor(planes, picture, Imgproc.COLOR_YUV2BGR_I420);
            Imgcodecs.imencode(".jpg", picture, jpeg);
            return jpeg.toArray();
        } finally {
            List.of(planes, picture, jpeg).forEach(Mat::release);
        }
    }

    /** The name that the camera gives itself, or else that of its file. */
    private static String title(Path source) {
        try {
            Path name = Path.of(
                    "/sys/class/video4linux", String.valueOf(source.toRealPath().getFileName()), "name");
            return Files.readString(name).split(":", 2)[0].strip();
        } catch (IOException noName) {
            return String.valueOf(source.getFileName());
        }
    }
}

package dev.teleopd.hardware.camera;

import dev.teleopd.support.DoctorReport;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.opencv.videoio.VideoCapture;
import org.opencv.videoio.VideoWriter;
import org.opencv.videoio.Videoio;

/** A V4L2 camera's stable name and its modes. Why one cannot be opened is told when the camera starts. */
final class DeviceCheck {

    private record Size(int width, int height) {}

    private record Mode(String format, Size size, long fps) {
        @Override
        public String toString() {
            return format + " " + size.width() + "x" + size.height() + "@" + fps;
        }
    }

    private static final List<Size> COMMON_SIZES = List.of(
            new Size(320, 240),
            new Size(640, 360),
            new Size(640, 480),
            new Size(800, 600),
            new Size(1280, 720),
            new Size(1920, 1080));
    private static final int MAX_FPS = 120;

    private DeviceCheck() {}

    static void run(CameraSettings camera, Path device, Path byPath, DoctorReport report) {
        List<Path> present = list(byPath);
        if (!Files.exists(device)) {
            List<Path> cameras = present.stream()
                    .filter(path -> path.toString().endsWith("index0"))
                    .toList();
            if (!present.isEmpty()) {
                report.warn(camera.name(), "these cameras are plugged in, and may be given as its source: " + cameras);
            }
            return;
        }
        present.stream().filter(link -> isSame(link, device)).findFirst().ifPresent(stable -> {
            if (device.toString().matches(".*/video\\d+")) {
                report.warn(
                        camera.name(), device + " may be another camera after a reboot; give its source as " + stable);
            } else {
                report.ok(camera.name(), "its stable name is " + stable);
            }
        });
        if (Files.isWritable(device)) {
            reportModes(camera, modes(device, new Size(camera.width(), camera.height())), report);
        }
    }

    private static void reportModes(CameraSettings camera, Set<Mode> modes, DoctorReport report) {
        if (modes.isEmpty()) {
            return;
        }
        String listed = modes.stream().map(Mode::toString).collect(Collectors.joining(", "));
        Size wanted = new Size(camera.width(), camera.height());
        if (modes.stream().anyMatch(mode -> mode.size().equals(wanted) && mode.fps() >= Math.round(camera.fps()))) {
            report.ok(camera.name(), "it grants " + listed);
        } else {
            report.warn(
                    camera.name(),
                    "it grants " + listed + ", but not " + wanted.width() + "x" + wanted.height() + "@"
                            + Text.number(camera.fps()) + "; set its width, height and fps to one of those");
        }
    }

    /** Java cannot list them, so the usual ones are asked for, and the driver answers each with its nearest. */
    private static Set<Mode> modes(Path device, Size wanted) {
        Set<Mode> modes = new LinkedHashSet<>();
        VideoCapture capture = new VideoCapture();
        try {
            if (capture.open(device.toString(), Videoio.CAP_V4L2)) {
                for (String format : List.of("MJPG", "YUYV")) {
                    Stream.concat(COMMON_SIZES.stream(), Stream.of(wanted))
                            .distinct()
                            .forEach(size -> requestMode(capture, format, size).ifPresent(modes::add));
                }
            }
        } finally {
            capture.release();
        }
        return modes;
    }

    private static Optional<Mode> requestMode(VideoCapture capture, String format, Size size) {
        int fourcc = VideoWriter.fourcc(format.charAt(0), format.charAt(1), format.charAt(2), format.charAt(3));
        capture.set(Videoio.CAP_PROP_FOURCC, fourcc);
        capture.set(Videoio.CAP_PROP_FRAME_WIDTH, size.width());
        capture.set(Videoio.CAP_PROP_FRAME_HEIGHT, size.height());
        capture.set(Videoio.CAP_PROP_FPS, MAX_FPS);
        Size granted = new Size(
                (int) capture.get(Videoio.CAP_PROP_FRAME_WIDTH), (int) capture.get(Videoio.CAP_PROP_FRAME_HEIGHT));
        return Optional.of(new Mode(format, granted, Math.round(capture.get(Videoio.CAP_PROP_FPS))))
                .filter(mode -> (int) capture.get(Videoio.CAP_PROP_FOURCC) == fourcc);
    }

    private static List<Path> list(Path directory) {
        try (Stream<Path> links = Files.list(directory)) {
            return links.sorted().toList();
        } catch (IOException noCameras) {
            return List.of();
        }
    }

    private static boolean isSame(Path link, Path device) {
        try {
            return Files.isSameFile(link, device);
        } catch (IOException unplugged) {
            return false;
        }
    }
}

package dev.teleopd.hardware.camera;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.DoctorReport;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;
import org.opencv.videoio.VideoCapture;
import org.opencv.videoio.VideoWriter;
import org.opencv.videoio.Videoio;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A V4L2 camera. */
public final class DeviceSource implements FrameSource {
    public static final SourceType TYPE = new SourceType(
            "a device index or path",
            "/dev/DEVICE",
            "\\d{1,3}|/dev/.*",
            settings -> new Spec(settings.source().asText()),
            Map.of());

    private static final Logger LOG = LoggerFactory.getLogger(DeviceSource.class);
    private static final boolean LINUX = System.getProperty("os.name").equals("Linux");

    private final VideoCapture capture = new VideoCapture();
    private final Mat picture = new Mat();
    private final String device;
    private final boolean compressed;
    /** OpenCV turns NV12 and NV21 into RGB, and all else into BGR. */
    private final boolean redFirst;

    private byte[] jpeg = new byte[0];

    public record Spec(String indexOrPath) implements SourceSpec {
        @Override
        public FrameSource open(CameraSettings camera, Robot robot, Clock clock) throws IOException {
            return new DeviceSource(this, camera);
        }

        @Override
        public void check(CameraSettings camera, DoctorReport report) {
            DeviceCheck.run(camera, Path.of(device()), Path.of("/dev/v4l/by-path"), report);
        }

        @Override
        public boolean isUnplugged() {
            return !Files.exists(Path.of(device()));
        }

        private String device() {
            return indexOrPath.startsWith("/") ? indexOrPath : "/dev/video" + indexOrPath;
        }
    }

    private DeviceSource(Spec source, CameraSettings settings) throws IOException {
        device = source.device();
        if (LINUX && source.isUnplugged()) {
            throw new IOException(device + " does not exist; is the camera plugged in?");
        }
        if (LINUX && !Files.isWritable(Path.of(device))) {
            throw new IOException("no permission for " + device + "; add this user to the group video");
        }
        boolean opened = (!LINUX && !source.indexOrPath().startsWith("/"))
                ? capture.open(Integer.parseInt(source.indexOrPath()))
                : capture.open(device, Videoio.CAP_V4L2);
        if (!opened) {
            throw new IOException(device + " is in use, or is not a capture device");
        }
        // Uncompressed, three cameras do not fit on one USB 2 bus. The format comes first: it decides the sizes.
        capture.set(Videoio.CAP_PROP_FOURCC, VideoWriter.fourcc('M', 'J', 'P', 'G'));
        capture.set(Videoio.CAP_PROP_FRAME_WIDTH, settings.width());
        capture.set(Videoio.CAP_PROP_FRAME_HEIGHT, settings.height());
        // One to fill and one to read: with more, old frames would queue up.
        capture.set(Videoio.CAP_PROP_BUFFERSIZE, 2);
        // Last, since OpenCV sets the rate again after any other change, and forgets its fraction.
        capture.set(Videoio.CAP_PROP_FPS, settings.fps());
        String asked = mode("MJPG", settings.width(), settings.height(), settings.fps());
        int code = (int) capture.get(Videoio.CAP_PROP_FOURCC);
        byte[] fourcc =
                ByteBuffer.allocate(4).putInt(Integer.reverseBytes(code)).array();
        String granted = mode(
                Text.oneLine(new String(fourcc, US_ASCII), 4),
                capture.get(Videoio.CAP_PROP_FRAME_WIDTH),
                capture.get(Videoio.CAP_PROP_FRAME_HEIGHT),
                capture.get(Videoio.CAP_PROP_FPS));
        compressed = LINUX && granted.startsWith("MJPG") && capture.set(Videoio.CAP_PROP_CONVERT_RGB, 0);
        redFirst = LINUX && (granted.startsWith("NV12") || granted.startsWith("NV21"));
        if (granted.equals(asked)) {
            LOG.info("Camera {}: {} granted {}", settings.name(), device, granted);
        } else {
            LOG.warn("Camera {}: {} was asked for {} but granted {}", settings.name(), device, asked, granted);
        }
    }

    @Override
    public Picture read() throws IOException {
        if (!capture.read(picture) || picture.empty()) {
            throw new IOException(device + " gives no picture; it was unplugged, or the USB bus is full");
        }
        if (redFirst) {
            Imgproc.cvtColor(picture, picture, Imgproc.COLOR_RGB2BGR);
        }
        if (!compressed) {
            return new Picture.Bgr(picture);
        }
        int length = (int) picture.total();
        jpeg = jpeg.length >= length ? jpeg : new byte[2 * length];
        picture.get(0, 0, jpeg);
        return new Picture.Jpeg(ByteBuffer.wrap(jpeg, 0, length));
    }

    @Override
    public void close() {
        capture.release();
        picture.release();
    }

    private static String mode(String format, double width, double height, double fps) {
        return String.format(Locale.ROOT, "%s %.0fx%.0f at %.0f fps", format, width, height, fps);
    }
}

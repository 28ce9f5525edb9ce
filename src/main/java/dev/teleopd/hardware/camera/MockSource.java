package dev.teleopd.hardware.camera;

import dev.teleopd.support.LoopPacer;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Colour bars with the camera's name, a frame count and a disc that sweeps across. */
public final class MockSource implements FrameSource {
    public static final SourceSpec SPEC = (camera, robot, clock) -> new MockSource(camera);
    public static final SourceType TYPE = SourceType.named("mock", settings -> SPEC);

    private static final int[] BARS = {0xC0C0C0, 0xC0C000, 0x00C0C0, 0x00C000, 0xC000C0, 0xC00000, 0x0000C0};

    private final CameraSettings settings;
    private final LoopPacer pacer;
    private final Mat background;
    private final Mat picture = new Mat();
    private long count;

    MockSource(CameraSettings settings) {
        this.settings = settings;
        this.pacer = new LoopPacer(1 / settings.fps());
        this.background = new Mat(settings.height(), settings.width(), CvType.CV_8UC3, Scalar.all(24));
        double barWidth = (double) settings.width() / BARS.length;
        for (int i = 0; i < BARS.length; i++) {
            Imgproc.rectangle(
                    background,
                    new Point(i * barWidth, 0),
                    new Point((i + 1) * barWidth, 0.55 * settings.height()),
                    new Scalar(BARS[i] & 0xFF, (BARS[i] >> 8) & 0xFF, BARS[i] >> 16),
                    Imgproc.FILLED);
        }
        TextOverlay.centred(background, settings.name(), 0.88, 1.5, Scalar.all(240));
    }

    @Override
    public Picture read() throws InterruptedException {
        FrameSource.await(pacer);
        background.copyTo(picture);
        double sweep = 0.5 + 0.45 * Math.sin(2 * count / settings.fps());
        Point centre = new Point(sweep * settings.width(), 0.66 * settings.height());
        Imgproc.circle(picture, centre, settings.height() / 16, Scalar.all(255), Imgproc.FILLED, Imgproc.LINE_AA);
        TextOverlay.corner(picture, "frame " + count++);
        return new Picture.Bgr(picture);
    }

    @Override
    public void close() {
        background.release();
        picture.release();
    }
}

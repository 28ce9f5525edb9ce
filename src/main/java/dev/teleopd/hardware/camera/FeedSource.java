package dev.teleopd.hardware.camera;

import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Pictures that an embedding program hands over. Only the newest waits. */
public final class FeedSource implements FrameSource {
    public static final SourceType TYPE = SourceType.named("feed", settings -> new Spec());

    private final Mat offered = new Mat();
    private final Mat picture = new Mat();
    private boolean fresh;

    /** Its one source outlasts every reopening, and is made late, because it needs OpenCV. */
    static final class Spec implements SourceSpec {
        private @Nullable FeedSource source;

        @Override
        public FrameSource open(CameraSettings camera, Robot robot, Clock clock) {
            return feed().orElseThrow();
        }

        @Override
        public synchronized Optional<FeedSource> feed() {
            source = source == null ? new FeedSource() : source;
            return Optional.of(source);
        }
    }

    synchronized void offer(int width, int height, byte[] rgb) {
        if (width <= 0 || height <= 0 || rgb.length != 3L * width * height) {
            throw new IllegalArgumentException("a picture of " + width + "x" + height
                    + " needs three bytes a pixel, but " + rgb.length + " bytes were given");
        }
        offered.create(height, width, CvType.CV_8UC3);
        offered.put(0, 0, rgb);
        fresh = true;
        notifyAll();
    }

    @Override
    public synchronized Picture read() throws InterruptedException {
        while (!fresh) {
            wait();
        }
        fresh = false;
        Imgproc.cvtColor(offered, picture, Imgproc.COLOR_RGB2BGR);
        return new Picture.Bgr(picture);
    }

    @Override
    public synchronized void close() {
        fresh = false;
        offered.release();
        picture.release();
    }
}

package dev.teleopd.camera;

import java.nio.ByteBuffer;
import java.util.OptionalDouble;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** A camera's newest picture, in I420. It is overwritten by the next, so a sink copies what it keeps. */
public final class Frame {
    private final int width;
    private final int height;
    private final ByteBuffer bytes;
    private final Mat planes;
    private OptionalDouble capturedAt = OptionalDouble.empty();

    Frame(int width, int height) {
        this.width = width;
        this.height = height;
        this.bytes = ByteBuffer.allocateDirect(width * height * 3 / 2);
        this.planes = new Mat(height * 3 / 2, width, CvType.CV_8UC1, bytes);
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** The three planes, one after the other and without padding. */
    public ByteBuffer i420() {
        return bytes.duplicate();
    }

    /** On the daemon's clock; empty for the "no signal" picture. */
    public OptionalDouble capturedAt() {
        return capturedAt;
    }

    /** Red, green and blue of each pixel, from a copy of {@link #i420}. */
    public static byte[] toRgb(byte[] i420, int width, int height) {
        Mat planes = new Mat(height * 3 / 2, width, CvType.CV_8UC1);
        Mat picture = new Mat();
        try {
            planes.put(0, 0, i420);
            Imgproc.cvtColor(planes, picture, Imgproc.COLOR_YUV2RGB_I420);
            byte[] rgb = new byte[3 * width * height];
            picture.get(0, 0, rgb);
            return rgb;
        } finally {
            planes.release();
            picture.release();
        }
    }

    void set(Mat bgr, OptionalDouble at) {
        capturedAt = at;
        Imgproc.cvtColor(bgr, planes, Imgproc.COLOR_BGR2YUV_I420);
    }
}

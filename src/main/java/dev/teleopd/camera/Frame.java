package dev.teleopd.camera;

import java.nio.ByteBuffer;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** A camera's newest picture, in I420. It is overwritten by the next, so a sink copies what it keeps. */
public final class Frame {
    private final int width;
    private final int height;
    private final ByteBuffer bytes;
    private final Mat planes;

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

    void set(Mat bgr) {
        Imgproc.cvtColor(bgr, planes, Imgproc.COLOR_BGR2YUV_I420);
    }
}

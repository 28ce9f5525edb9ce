package dev.teleopd.hardware.camera;

import java.nio.ByteBuffer;
import java.util.List;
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
    private final List<Mat> eachPlane;
    private OptionalDouble capturedAt = OptionalDouble.empty();

    Frame(int width, int height) {
        this.width = width;
        this.height = height;
        this.bytes = ByteBuffer.allocateDirect(width * height * 3 / 2);
        this.planes = new Mat(height * 3 / 2, width, CvType.CV_8UC1, bytes);
        int luma = width * height;
        this.eachPlane = List.of(
                new Mat(height, width, CvType.CV_8UC1, bytes),
                new Mat(height / 2, width / 2, CvType.CV_8UC1, bytes.slice(luma, luma / 4)),
                new Mat(height / 2, width / 2, CvType.CV_8UC1, bytes.slice(luma * 5 / 4, luma / 4)));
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

    void setCapturedAt(OptionalDouble at) {
        capturedAt = at;
    }

    /** From JPEG's range of 0 to 255 to video's narrower one. */
    void setFullRange(List<Mat> yuv) {
        yuv.get(0).convertTo(eachPlane.get(0), -1, 219.0 / 255, 16);
        for (int plane = 1; plane < yuv.size(); plane++) {
            yuv.get(plane).convertTo(eachPlane.get(plane), -1, 224.0 / 255, 128 - 128 * 224.0 / 255);
        }
    }

    void setBgr(Mat bgr) {
        Imgproc.cvtColor(bgr, planes, Imgproc.COLOR_BGR2YUV_I420);
    }
}

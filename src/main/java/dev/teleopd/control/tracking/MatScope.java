package dev.teleopd.control.tracking;

import java.util.ArrayList;
import java.util.List;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Owns the native matrices of one OpenCV call, so that they are freed at once and not by a finalizer. */
final class MatScope implements AutoCloseable {
    private final List<Mat> owned = new ArrayList<>();

    Mat empty() {
        return own(new Mat());
    }

    Mat doubles(int rows, int columns, int channels, double... values) {
        Mat mat = own(new Mat(rows, columns, CvType.CV_64FC(channels)));
        mat.put(0, 0, values);
        return mat;
    }

    <T extends Mat> T own(T mat) {
        owned.add(mat);
        return mat;
    }

    @Override
    public void close() {
        owned.forEach(Mat::release);
    }
}

package dev.teleopd.camera;

import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Brings a source's picture to the set size and rotation. Other proportions get black bars; nothing is stretched. */
final class Framing implements AutoCloseable {
    private final CameraSettings settings;
    private final Mat sized = new Mat();
    private final Mat scaled = new Mat();
    private final Mat rotated = new Mat();

    Framing(CameraSettings settings) {
        this.settings = settings;
    }

    /** The result is valid until the next call. */
    Mat apply(Mat picture) {
        Mat result = picture.cols() == settings.width() && picture.rows() == settings.height() ? picture : fit(picture);
        if (settings.rotation() == 0) {
            return result;
        }
        Core.rotate(
                result,
                rotated,
                switch (settings.rotation()) {
                    case 90 -> Core.ROTATE_90_CLOCKWISE;
                    case 180 -> Core.ROTATE_180;
                    default -> Core.ROTATE_90_COUNTERCLOCKWISE;
                });
        return rotated;
    }

    private Mat fit(Mat picture) {
        double scale =
                Math.min((double) settings.width() / picture.cols(), (double) settings.height() / picture.rows());
        int width = (int) Math.max(1, Math.round(picture.cols() * scale));
        int height = (int) Math.max(1, Math.round(picture.rows() * scale));
        Imgproc.resize(
                picture,
                scaled,
                new Size(width, height),
                0,
                0,
                scale < 0.5 ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR);
        int left = (settings.width() - width) / 2;
        int top = (settings.height() - height) / 2;
        Core.copyMakeBorder(
                scaled,
                sized,
                top,
                settings.height() - height - top,
                left,
                settings.width() - width - left,
                Core.BORDER_CONSTANT);
        return sized;
    }

    @Override
    public void close() {
        sized.release();
        scaled.release();
        rotated.release();
    }
}

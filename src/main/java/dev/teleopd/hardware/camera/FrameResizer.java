package dev.teleopd.hardware.camera;

import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Brings a picture, or one plane of it, to the set size and rotation. Other proportions get black bars; nothing is stretched. */
final class FrameResizer implements AutoCloseable {
    private final CameraSettings settings;
    private final boolean chroma;
    private final Mat sized = new Mat();
    private final Mat scaled = new Mat();
    private final Mat rotated = new Mat();

    /** A chroma plane comes out at half the size, and its black is grey. */
    FrameResizer(CameraSettings settings, boolean chroma) {
        this.settings = settings;
        this.chroma = chroma;
    }

    /** {@code whole} is the size of the picture that the plane belongs to. The result is valid until the next call. */
    Mat apply(Mat plane, Size whole) {
        Mat result = fit(plane, whole);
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

    /** In pairs of pixels, so that the planes stay on top of each other. */
    private Mat fit(Mat plane, Size whole) {
        double scale = Math.min(settings.width() / whole.width, settings.height() / whole.height);
        int pair = chroma ? 1 : 2;
        int across = (int) Math.max(1, Math.round(whole.width * scale / 2));
        int down = (int) Math.max(1, Math.round(whole.height * scale / 2));
        Mat result = plane;
        if (plane.cols() != pair * across || plane.rows() != pair * down) {
            int interpolation = scale < 0.5 ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR;
            Imgproc.resize(plane, scaled, new Size(pair * across, pair * down), 0, 0, interpolation);
            result = scaled;
        }
        int beside = settings.width() / 2 - across;
        int above = settings.height() / 2 - down;
        if (beside == 0 && above == 0) {
            return result;
        }
        Core.copyMakeBorder(
                result,
                sized,
                pair * (above / 2),
                pair * (above - above / 2),
                pair * (beside / 2),
                pair * (beside - beside / 2),
                Core.BORDER_CONSTANT | Core.BORDER_ISOLATED,
                Scalar.all(chroma ? 128 : 0));
        return sized;
    }

    @Override
    public void close() {
        sized.release();
        scaled.release();
        rotated.release();
    }
}

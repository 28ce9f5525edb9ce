package dev.teleopd.control.tracking;

import dev.teleopd.support.OpenCvLibrary;
import java.util.Arrays;
import java.util.List;
import org.opencv.calib3d.Calib3d;
import org.opencv.core.Mat;
import org.opencv.core.TermCriteria;

/**
 * A webcam's intrinsics in OpenCV's model.
 *
 * @param distortion 4 to 14 coefficients, in OpenCV's order
 */
public record CameraIntrinsics(double fx, double fy, double cx, double cy, List<Double> distortion) {
    private static final TermCriteria CONVERGED = new TermCriteria(TermCriteria.COUNT + TermCriteria.EPS, 20, 1e-3);

    double focalLength() {
        return (fx + fy) / 2;
    }

    /** Maps pixels, as x and y in turn, to points on the plane z = 1. */
    double[] undistort(double[] pixels) {
        OpenCvLibrary.load();
        try (MatScope mats = new MatScope()) {
            Mat points = mats.doubles(pixels.length / 2, 1, 2, pixels);
            // OpenCV takes only some lengths, and zeros switch the further terms off.
            double[] coefficients = Arrays.copyOf(
                    distortion.stream().mapToDouble(Double::doubleValue).toArray(), 14);
            Mat none = mats.empty();
            Calib3d.undistortPointsIter(
                    points,
                    points,
                    mats.doubles(3, 3, 1, fx, 0, cx, 0, fy, cy, 0, 0, 1),
                    mats.doubles(1, 14, 1, coefficients),
                    none,
                    none,
                    CONVERGED);
            double[] ideal = new double[pixels.length];
            points.get(0, 0, ideal);
            return ideal;
        }
    }
}

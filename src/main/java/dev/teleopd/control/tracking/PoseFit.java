package dev.teleopd.control.tracking;

import dev.teleopd.geometry.Pose;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A pose fitted to sightings by robust least squares.
 *
 * @param information the pose's inverse covariance, for corners with one pixel of noise
 * @param noise the corners' noise in pixels, judged by what the fit leaves over
 */
record PoseFit(Pose pose, List<MarkerObservation> sightings, DMatrixRMaj information, double noise) {
    private static final int MAX_ITERATIONS = 12;
    /** The error at which a corner counts half. Sub-pixel refinement often runs off to the sticker's own edge. */
    private static final double TRUSTED_PIXELS = 0.7;
    /** The first steps use Huber's loss, which has one minimum; Cauchy's then silences the stray corners. */
    private static final int CONVEX_ITERATIONS = 2;

    /** A belief about the pose before the frame is seen. It settles what few markers leave open. */
    record Prior(Pose pose, double metres, double radians) {}

    /** Empty if the search breaks down. */
    static Optional<PoseFit> of(
            List<MarkerObservation> sightings, Pose start, @Nullable Prior prior, double focalLength) {
        Pose pose = start;
        double[] row = new double[6];
        DMatrixRMaj normal = new DMatrixRMaj(6, 6);
        DMatrixRMaj gradient = new DMatrixRMaj(6, 1);
        DMatrixRMaj step = new DMatrixRMaj(6, 1);
        double squares = 0;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            normal.zero();
            gradient.zero();
            squares = 0;
            for (MarkerObservation sighting : sightings) {
                for (int corner = 0; corner < 4; corner++) {
                    Reprojection seen = Reprojection.of(sighting, corner, pose, focalLength);
                    double error = Math.sqrt(sighting.weight * seen.squaredError()) / TRUSTED_PIXELS;
                    double weight =
                            sighting.weight / (iteration < CONVEX_ITERATIONS ? Math.max(1, error) : 1 + error * error);
                    squares += weight * seen.squaredError();
                    seen.byPose(seen.byX(), row);
                    accumulate(normal, gradient, row, seen.errorX(), weight);
                    seen.byPose(seen.byY(), row);
                    accumulate(normal, gradient, row, seen.errorY(), weight);
                }
            }
            if (prior != null) {
                DMatrixRMaj offset = Twists.between(pose, prior.pose());
                for (int i = 0; i < 6; i++) {
                    double weight = Math.pow(TRUSTED_PIXELS / (i < 3 ? prior.metres() : prior.radians()), 2);
                    normal.add(i, i, weight);
                    gradient.add(i, 0, weight * offset.get(i));
                }
            }
            if (!CommonOps_DDRM.solve(normal, gradient, step) || !(NormOps_DDRM.normF(step) < 100)) {
                return Optional.empty();
            }
            pose = Twists.apply(pose, step);
            if (iteration >= CONVEX_ITERATIONS
                    && Twists.shift(step).norm() < 2e-5
                    && Twists.turn(step).norm() < 2e-4) {
                break;
            }
        }
        return Optional.of(new PoseFit(pose, sightings, normal, Math.sqrt(squares / (8 * sightings.size() - 6))));
    }

    /** Adds one equation, {@code row . x = error}, to the normal equations. */
    static void accumulate(DMatrixRMaj normal, DMatrixRMaj gradient, double[] row, double error, double weight) {
        for (int i = 0; i < row.length; i++) {
            double weighted = weight * row[i];
            if (weighted != 0) {
                gradient.data[i] += weighted * error;
                for (int j = 0; j < row.length; j++) {
                    normal.data[i * row.length + j] += weighted * row[j];
                }
            }
        }
    }
}

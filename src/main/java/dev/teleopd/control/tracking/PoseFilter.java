package dev.teleopd.control.tracking;

import dev.teleopd.geometry.Pose;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/**
 * A Kalman filter that expects as much surprise as the hand has speed: at rest it averages over many frames, and in
 * motion it follows each. The fit's covariance tells it which directions are noisy, depth above all.
 */
final class PoseFilter {
    /** How far a hand that is held still wanders in one second. */
    private static final double DRIFT_METRES = 0.0003;

    private static final double DRIFT_RADIANS = 0.0015;
    /** How long a hand can be expected to keep its velocity. */
    private static final double COASTING_SECONDS = 0.1;
    /** In this time a moving hand may stray from the prediction by as much as it travels. */
    private static final double AGILITY_SECONDS = 0.03;
    /** The velocity is averaged over about this time. */
    private static final double VELOCITY_SECONDS = 0.06;
    /** Noise alone passes this squared Mahalanobis distance, in six dimensions, once in a hundred frames. */
    private static final double SURPRISE = 16.8;

    private Pose pose;
    private final DMatrixRMaj covariance;
    /** The recent rate of change, noise included. */
    private final DMatrixRMaj trend = new DMatrixRMaj(6, 1);
    /** As much of the trend as is real. */
    private final DMatrixRMaj velocity = new DMatrixRMaj(6, 1);

    PoseFilter(Pose pose, DMatrixRMaj covariance) {
        this.pose = pose;
        this.covariance = covariance.copy();
    }

    Pose pose() {
        return pose;
    }

    Pose predict(double seconds) {
        double coasting = COASTING_SECONDS * -Math.expm1(-seconds / COASTING_SECONDS);
        return pose.moved(
                Twists.shift(velocity).times(coasting), Twists.turn(velocity).times(coasting));
    }

    void update(Pose measured, DMatrixRMaj noise, double seconds) {
        Pose predicted = predict(seconds);
        double change = seconds * Math.sqrt(seconds / AGILITY_SECONDS);
        double shiftVariance = DRIFT_METRES * DRIFT_METRES * seconds
                + Math.pow(Twists.shift(velocity).norm() * change, 2);
        double turnVariance = DRIFT_RADIANS * DRIFT_RADIANS * seconds
                + Math.pow(Twists.turn(velocity).norm() * change, 2);
        for (int i = 0; i < 6; i++) {
            covariance.add(i, i, i < 3 ? shiftVariance : turnVariance);
        }
        DMatrixRMaj innovation = Twists.between(predicted, measured);
        DMatrixRMaj trust = inverseOfSum(covariance, noise);
        double surprise = VectorVectorMult_DDRM.innerProdA(innovation, trust, innovation);
        if (surprise > SURPRISE) {
            // The hand has set off. Widening the belief along its way lets the filter follow in this very frame.
            CommonOps_DDRM.multAddTransB(
                    (surprise - SURPRISE) / (SURPRISE * SURPRISE), innovation, innovation, covariance);
            trust = inverseOfSum(covariance, noise);
        }
        DMatrixRMaj gain = CommonOps_DDRM.mult(covariance, trust, null);
        Pose next = Twists.apply(predicted, CommonOps_DDRM.mult(gain, innovation, null));
        CommonOps_DDRM.mult(gain, noise, covariance);
        CommonOps_DDRM.add(0.5, covariance.copy(), 0.5, CommonOps_DDRM.transpose(covariance, null), covariance);
        updateVelocity(Twists.between(pose, next), noise, seconds);
        pose = next;
    }

    /** A trend no larger than the noise is discounted. Believed, it would open the filter to yet more noise. */
    private void updateVelocity(DMatrixRMaj step, DMatrixRMaj noise, double seconds) {
        double share = -Math.expm1(-seconds / VELOCITY_SECONDS);
        CommonOps_DDRM.add(1 - share, trend, share / seconds, step, trend);
        double significance = COASTING_SECONDS
                * COASTING_SECONDS
                * VectorVectorMult_DDRM.innerProdA(trend, inverseOfSum(covariance, noise), trend);
        CommonOps_DDRM.scale(significance / (significance + trend.numRows), trend, velocity);
    }

    private static DMatrixRMaj inverseOfSum(DMatrixRMaj a, DMatrixRMaj b) {
        DMatrixRMaj sum = CommonOps_DDRM.add(a, b, null);
        CommonOps_DDRM.invert(sum);
        return sum;
    }
}

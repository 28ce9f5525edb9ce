package dev.teleopd.control.tracking;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** Follows one handle from frame to frame. It gives a steady pose or none. Not thread-safe. */
public final class HandleTracker {
    /** The fastest that a hand moves and turns a handle. Anything faster is a leap. */
    private static final double HAND_SPEED = 2.5;

    private static final double HAND_TURN_SPEED = 15;
    /** Slack on top of that, for the noise of two poses. */
    private static final double SLACK_METRES = 0.01;

    private static final double SLACK_RADIANS = 0.1;
    /** How hard a working hand accelerates, which is how far it strays from a prediction. */
    private static final double HAND_ACCELERATION = 5;

    private static final double HAND_TURN_ACCELERATION = 40;
    /** Two frames are never taken to be closer than this, whatever their time stamps say. */
    private static final double MIN_FRAME_SECONDS = 1.0 / 240;
    /** No sub-pixel detector is better than this, however well a frame happens to fit. */
    private static final double MIN_NOISE_PIXELS = 0.1;

    private static final double NOISE_MEMORY = 0.9;

    private final Map<Integer, HandleMarker> stickers = new HashMap<>();
    private final MarkerCalibration survey;
    private final double timeout;
    private @Nullable PoseFilter filter;
    private @Nullable CameraIntrinsics lens;
    private double seenAt;
    private double noise = MIN_NOISE_PIXELS;
    /** A pose that two markers alone spoke for in the frame before. */
    private @Nullable Pose candidate;

    /** After {@code timeout} seconds without a pose, the handle counts as lost and is searched for afresh. */
    public HandleTracker(Map<Integer, List<Vec3>> markers, double timeout) {
        new TreeMap<>(markers).forEach((id, corners) -> stickers.put(id, new HandleMarker(stickers.size(), corners)));
        this.survey = new MarkerCalibration(stickers.values());
        this.timeout = timeout;
    }

    /** {@code time} is when the frame was taken, in seconds. */
    public Optional<TrackedPose> update(MarkerFrame frame, double time) {
        if (!frame.lens().equals(lens)) {
            // Another lens puts a handle that has not moved in another place.
            lens = frame.lens();
            survey.forget();
            filter = null;
        }
        if (time - seenAt >= timeout || time < seenAt) {
            filter = null;
        }
        double seconds = Math.max(time - seenAt, MIN_FRAME_SECONDS);
        double focalLength = frame.lens().focalLength();
        PoseFit.Prior prior = filter == null
                ? null
                : new PoseFit.Prior(
                        filter.predict(seconds),
                        SLACK_METRES + HAND_ACCELERATION * seconds * seconds,
                        SLACK_RADIANS / 4 + HAND_TURN_ACCELERATION * seconds * seconds);
        Pose unconfirmed = candidate;
        candidate = null;
        PoseFit fit = new PoseSolver(focalLength)
                .solve(MarkerObservation.of(frame, stickers), prior)
                .orElse(null);
        if (fit == null) {
            return Optional.empty();
        }
        boolean continuous = filter != null && isWithinReach(filter.pose(), fit.pose(), seconds);
        if (!isCredible(fit, continuous ? prior : null, unconfirmed)) {
            return Optional.empty();
        }
        if (survey.learn(fit, focalLength)) {
            fit = PoseFit.of(fit.sightings(), fit.pose(), continuous ? prior : null, focalLength)
                    .orElse(fit);
        }
        DMatrixRMaj covariance = covariance(fit);
        if (filter != null && continuous) {
            filter.update(fit.pose(), covariance, seconds);
        } else {
            filter = new PoseFilter(fit.pose(), covariance);
        }
        seenAt = time;
        return Optional.of(new TrackedPose(fit.pose(), filter.pose(), continuous));
    }

    /**
     * Three markers that agree are right. Fewer can agree on a wrong pose, since a handle looks alike from many sides: they
     * must bear out the prediction, or, if two, say the same twice.
     */
    private boolean isCredible(PoseFit fit, PoseFit.@Nullable Prior prior, @Nullable Pose unconfirmed) {
        int markers = fit.sightings().size();
        if (markers >= 3
                || (prior != null
                        && fit.pose()
                                .isNear(
                                        prior.pose(),
                                        1.5 * markers * prior.metres(),
                                        Math.min(3 * prior.radians(), 0.5)))) {
            return true;
        }
        candidate = markers == 2 ? fit.pose() : null;
        return markers == 2 && unconfirmed != null && isWithinReach(unconfirmed, fit.pose(), 1.0 / 30);
    }

    private DMatrixRMaj covariance(PoseFit fit) {
        if (fit.sightings().size() >= 3) {
            noise = NOISE_MEMORY * noise + (1 - NOISE_MEMORY) * Math.max(fit.noise(), MIN_NOISE_PIXELS);
        }
        DMatrixRMaj covariance = fit.information().copy();
        CommonOps_DDRM.invert(covariance);
        CommonOps_DDRM.scale(Math.pow(Math.max(noise, fit.noise()), 2), covariance);
        return covariance;
    }

    private static boolean isWithinReach(Pose from, Pose to, double seconds) {
        return from.isNear(to, SLACK_METRES + HAND_SPEED * seconds, SLACK_RADIANS + HAND_TURN_SPEED * seconds);
    }
}

package dev.teleopd.control.tracking;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Learns where the stickers really sit. Stuck on by hand, each is off by more than the camera's noise, so that without
 * this the pose would hop whenever a marker comes into view or drops out.
 *
 * <p>It is a bundle adjustment that never looks back: each new view adds its equations, with its own pose eliminated.
 * A handle at rest gives no new views, so its pose does not drift.
 */
final class MarkerCalibration {
    /** A corner's error that does not average out between neighbouring views. */
    private static final double VIEW_NOISE_PIXELS = 0.8;

    private static final double NEW_VIEW_RADIANS = Math.toRadians(2);
    /** A marker counts as new until it has been in this many views. */
    private static final int FIRST_VIEWS = 3;
    /** Old views fade, so that a handle that was swapped or bent is learned afresh. */
    private static final double MEMORY = 0.995;

    private final Collection<HandleMarker> stickers;
    private final DMatrixRMaj information;
    private final DMatrixRMaj evidence;
    private final DMatrixRMaj offsets;
    private final Map<HandleMarker, Integer> views = new HashMap<>();
    private Vec3 lastViewpoint = Vec3.ZERO;

    MarkerCalibration(Collection<HandleMarker> stickers) {
        int size = HandleMarker.FREEDOMS * stickers.size();
        this.stickers = stickers;
        this.information = new DMatrixRMaj(size, size);
        this.evidence = new DMatrixRMaj(size, 1);
        this.offsets = new DMatrixRMaj(size, 1);
    }

    /** What was learned through one lens is wrong through another. */
    void forget() {
        information.zero();
        evidence.zero();
        offsets.zero();
        views.clear();
        stickers.forEach(sticker -> sticker.place(offsets.data));
    }

    /** Returns whether the view was new, and the stickers have moved. */
    boolean learn(PoseFit fit, double focalLength) {
        Vec3 viewpoint = fit.pose().inverse().position().unit();
        boolean isNew = viewpoint.distanceTo(lastViewpoint) > NEW_VIEW_RADIANS
                || fit.sightings().stream().anyMatch(sighting -> views.getOrDefault(sighting.sticker, 0) < FIRST_VIEWS);
        if (!isNew || fit.sightings().size() < 3) {
            return false;
        }
        lastViewpoint = viewpoint;
        fit.sightings().forEach(sighting -> views.merge(sighting.sticker, 1, Integer::sum));
        CommonOps_DDRM.scale(MEMORY, information);
        CommonOps_DDRM.scale(MEMORY, evidence);
        addView(fit, focalLength);
        DMatrixRMaj system = information.copy();
        for (int i = 0; i < system.numRows; i++) {
            system.add(i, i, Math.pow(VIEW_NOISE_PIXELS / HandleMarker.usualOffset(i), 2));
        }
        CommonOps_DDRM.solveSPD(system, evidence, offsets);
        stickers.forEach(sticker -> sticker.place(offsets.data));
        return true;
    }

    private void addView(PoseFit fit, double focalLength) {
        List<MarkerObservation> sightings = fit.sightings();
        int size = 6 + HandleMarker.FREEDOMS * sightings.size();
        DMatrixRMaj normal = new DMatrixRMaj(size, size);
        DMatrixRMaj gradient = new DMatrixRMaj(size, 1);
        for (int i = 0; i < sightings.size(); i++) {
            addMarker(normal, gradient, 6 + HandleMarker.FREEDOMS * i, sightings.get(i), fit.pose(), focalLength);
        }
        eliminatePose(normal, gradient);
        IntUnaryOperator freedom = column -> sightings.get((column - 6) / HandleMarker.FREEDOMS).sticker.firstFreedom
                + (column - 6) % HandleMarker.FREEDOMS;
        for (int i = 6; i < size; i++) {
            evidence.add(freedom.applyAsInt(i), 0, gradient.get(i));
            for (int j = 6; j < size; j++) {
                information.add(freedom.applyAsInt(i), freedom.applyAsInt(j), normal.get(i, j));
            }
        }
    }

    private void addMarker(
            DMatrixRMaj normal,
            DMatrixRMaj gradient,
            int column,
            MarkerObservation sighting,
            Pose pose,
            double focalLength) {
        HandleMarker sticker = sighting.sticker;
        double[] row = new double[normal.numRows];

        for (int corner = 0; corner < 4; corner++) {
            Reprojection seen = Reprojection.of(sighting, corner, pose, focalLength);
            double weight = sighting.weight / (1 + seen.squaredError() / (VIEW_NOISE_PIXELS * VIEW_NOISE_PIXELS));
            for (int axis = 0; axis < 2; axis++) {
                Vec3 byPoint = axis == 0 ? seen.byX() : seen.byY();
                // The equation is for the whole offset, so what is already believed goes back into the error.
                double error = axis == 0 ? seen.errorX() : seen.errorY();
                seen.byPose(byPoint, row);
                for (int k = 0; k < HandleMarker.FREEDOMS; k++) {
                    row[column + k] = byPoint.dot(pose.rotation().apply(sticker.direction(corner, k)));
                    error += row[column + k] * offsets.get(sticker.firstFreedom + k);
                }
                PoseFit.accumulate(normal, gradient, row, error, weight);
            }
        }
    }

    /** Leaves the Schur complement of the first six unknowns in the rest of the system. */
    private static void eliminatePose(DMatrixRMaj normal, DMatrixRMaj gradient) {
        for (int pivot = 0; pivot < 6; pivot++) {
            for (int i = pivot + 1; i < normal.numRows; i++) {
                double factor = normal.get(i, pivot) / normal.get(pivot, pivot);
                gradient.add(i, 0, -factor * gradient.get(pivot));
                for (int j = pivot + 1; j < normal.numCols; j++) {
                    normal.add(i, j, -factor * normal.get(pivot, j));
                }
            }
        }
    }
}

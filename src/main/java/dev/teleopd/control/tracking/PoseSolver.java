package dev.teleopd.control.tracking;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.opencv.calib3d.Calib3d;
import org.opencv.core.CvException;
import org.opencv.core.Mat;
import org.opencv.core.MatOfDouble;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.MatOfPoint3f;
import org.opencv.core.Point;
import org.opencv.core.Point3;

/** Finds the pose that most markers agree on, and leaves out those that do not belong. */
record PoseSolver(double focalLength) {
    /** Real stickers are off by a tenth of their edge; a marker under a wrong id is off by a whole one. */
    private static final double WORST_MISFIT_EDGES = 0.2;
    /** What the detector itself may be off by, however small the marker looks. */
    private static final double WORST_MISFIT_PIXELS = 1.5;

    private static final Range DEPTHS = new Range(0.1, 5);
    /** When markers disagree, pairs among this many of the largest are tried as the truth. */
    private static final int PAIRED_MARKERS = 4;

    /** With a prior, one marker is enough. Without, two are needed: one alone has a mirrored solution. */
    Optional<PoseFit> solve(List<MarkerObservation> sightings, PoseFit.@Nullable Prior prior) {
        Optional<PoseFit> best = prior == null ? Optional.empty() : prune(sightings, prior.pose(), prior);
        if (support(best) < sightings.size() && sightings.size() >= 2) {
            best = better(best, guess(sightings).flatMap(pose -> prune(sightings, pose, null)));
        }
        int paired = Math.min(PAIRED_MARKERS, sightings.size());
        for (int i = 0; i < paired; i++) {
            for (int j = i + 1; j < paired && 2 * support(best) <= sightings.size(); j++) {
                best = better(best, fromPair(sightings, List.of(sightings.get(i), sightings.get(j))));
            }
        }
        return best;
    }

    private Optional<PoseFit> fromPair(List<MarkerObservation> sightings, List<MarkerObservation> pair) {
        return guess(pair)
                .flatMap(pose -> prune(
                        sightings.stream()
                                .filter(sighting -> misfit(sighting, pose) < 3)
                                .toList(),
                        pose,
                        null));
    }

    /** Fits, and drops the worst marker until all that are left agree. */
    private Optional<PoseFit> prune(List<MarkerObservation> sightings, Pose start, PoseFit.@Nullable Prior prior) {
        List<MarkerObservation> kept = new ArrayList<>(sightings);
        while (kept.size() >= (prior == null ? 2 : 1)) {
            Optional<PoseFit> fit = PoseFit.of(List.copyOf(kept), start, prior, focalLength);
            Pose pose = fit.map(PoseFit::pose).orElse(start);
            // The fewer the markers, the more of their errors the pose absorbs, and the less may be left over.
            double allowed = Math.min(1, kept.size() / 3.0);
            if (fit.isPresent() && kept.stream().allMatch(sighting -> misfit(sighting, pose) <= allowed)) {
                return fit.filter(found -> DEPTHS.contains(pose.position().z()));
            }
            // Of two that disagree, the fit cannot tell which is wrong, but the prior can.
            Pose judge = prior != null && kept.size() == 2 ? start : pose;
            kept.remove(Collections.max(kept, Comparator.comparingDouble(sighting -> misfit(sighting, judge))));
        }
        return Optional.empty();
    }

    /** A marker's error, where one is the most that a marker of this handle can have. */
    private double misfit(MarkerObservation sighting, Pose pose) {
        double squares = 0;
        for (int corner = 0; corner < 4; corner++) {
            squares += Reprojection.of(sighting, corner, pose, focalLength).squaredError();
        }
        double edgePixels = sighting.sticker.edge
                * focalLength
                / DEPTHS.clamp(pose.position().z());
        double misfit = Math.sqrt(squares / 4) / (WORST_MISFIT_EDGES * edgePixels + WORST_MISFIT_PIXELS);
        return sighting.sticker.facesCamera(pose) ? misfit : misfit + 1;
    }

    /** SQPnP finds the global optimum. OpenCV's default method does not, and flips the handle now and then. */
    private static Optional<Pose> guess(List<MarkerObservation> sightings) {
        Point3[] model = new Point3[4 * sightings.size()];
        Point[] image = new Point[model.length];
        for (int i = 0; i < model.length; i++) {
            MarkerObservation sighting = sightings.get(i / 4);
            Vec3 corner = sighting.sticker.corners[i % 4];
            // In millimetres: SQPnP refuses points whose spread is a small number.
            model[i] = new Point3(1000 * corner.x(), 1000 * corner.y(), 1000 * corner.z());
            image[i] = new Point(sighting.x[i % 4], sighting.y[i % 4]);
        }
        try (MatScope mats = new MatScope()) {
            Mat turn = mats.empty();
            Mat shift = mats.empty();
            boolean found = Calib3d.solvePnP(
                    mats.own(new MatOfPoint3f(model)),
                    mats.own(new MatOfPoint2f(image)),
                    mats.doubles(3, 3, 1, 1, 0, 0, 0, 1, 0, 0, 0, 1),
                    mats.own(new MatOfDouble()),
                    turn,
                    shift,
                    false,
                    Calib3d.SOLVEPNP_SQPNP);
            return found && vector(shift).isFinite() && vector(turn).isFinite()
                    ? Optional.of(new Pose(vector(shift).times(0.001), Rotation.fromVector(vector(turn))))
                    : Optional.empty();
        } catch (CvException degenerate) {
            return Optional.empty();
        }
    }

    private static Vec3 vector(Mat column) {
        double[] values = new double[3];
        column.get(0, 0, values);
        return Vec3.of(values, 0);
    }

    private static Optional<PoseFit> better(Optional<PoseFit> held, Optional<PoseFit> challenger) {
        return support(challenger) > support(held) ? challenger : held;
    }

    private static int support(Optional<PoseFit> fit) {
        return fit.map(found -> found.sightings().size()).orElse(0);
    }
}

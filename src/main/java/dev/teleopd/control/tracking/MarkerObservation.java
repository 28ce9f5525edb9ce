package dev.teleopd.control.tracking;

import static java.util.Objects.requireNonNull;

import dev.teleopd.geometry.Vec3;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One marker in one frame, with how far its corners can be trusted. */
final class MarkerObservation {
    /** A corner on whole pixels was not refined: it is a point of the contour, which lies this far inside. */
    private static final double CONTOUR_INSET_PIXELS = 0.8;

    /** Smaller than this, a marker's bits cannot have been read. */
    private static final double MIN_AREA_PIXELS = 25;

    final HandleMarker sticker;
    /** The corners on the plane z = 1. */
    final double[] x = new double[4];

    final double[] y = new double[4];
    /** The corners' inverse variance, where one is that of a marker that faces the camera. */
    final double weight;
    /** In pixels; negative if the corners run the wrong way round. */
    final double area;

    private MarkerObservation(
            HandleMarker sticker, List<Double> pixels, double[] ideal, int offset, double focalLength) {
        this.sticker = sticker;
        double centreX = 0;
        double centreY = 0;
        double twiceArea = 0;
        double longestEdge = 0;
        for (int i = 0; i < 4; i++) {
            int corner = offset + 2 * i;
            int next = offset + 2 * ((i + 1) % 4);
            x[i] = ideal[corner];
            y[i] = ideal[corner + 1];
            centreX += x[i] / 4;
            centreY += y[i] / 4;
            twiceArea += x[i] * ideal[next + 1] - ideal[next] * y[i];
            longestEdge = Math.max(longestEdge, new Vec3(ideal[next] - x[i], ideal[next + 1] - y[i], 0).norm());
        }
        area = twiceArea / 2 * focalLength * focalLength;
        // About the cosine of the slant. A slanted marker's corners are sharp wedges, which blur wears down.
        double squareness = twiceArea / 2 / (longestEdge * longestEdge);
        weight = squareness * squareness;
        for (int i = 0; i < 4; i++) {
            if (pixels.get(2 * i) % 1 == 0 && pixels.get(2 * i + 1) % 1 == 0) {
                Vec3 outward =
                        new Vec3(x[i] - centreX, y[i] - centreY, 0).unit().times(CONTOUR_INSET_PIXELS / focalLength);
                x[i] += outward.x();
                y[i] += outward.y();
            }
        }
    }

    /** The frame's markers that belong to these stickers, largest first. An id may occur more than once. */
    static List<MarkerObservation> of(MarkerFrame frame, Map<Integer, HandleMarker> stickers) {
        List<MarkerFrame.Marker> markers = frame.markers().stream()
                .filter(marker -> stickers.containsKey(marker.id()))
                .toList();
        if (markers.isEmpty()) {
            return List.of();
        }
        double[] pixels = new double[8 * markers.size()];
        Arrays.setAll(pixels, i -> markers.get(i / 8).corners().get(i % 8));
        double[] ideal = frame.lens().undistort(pixels);
        return IntStream.range(0, markers.size())
                .mapToObj(i -> new MarkerObservation(
                        requireNonNull(stickers.get(markers.get(i).id())),
                        markers.get(i).corners(),
                        ideal,
                        8 * i,
                        frame.lens().focalLength()))
                .filter(sighting -> sighting.area >= MIN_AREA_PIXELS && Double.isFinite(sighting.area))
                .sorted(Comparator.comparingDouble(sighting -> -sighting.area))
                .limit(stickers.size())
                .toList();
    }
}

package dev.teleopd.app.print;

import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A rhombicuboctahedron's square faces laid flat, with the handle's markers on them. Row 0 is the ring of eight round the
 * z axis, from +x toward +y. Every second column goes on up and down; rows 2 and -2 of column 0 are the top and the bottom.
 *
 * @param side of a face
 */
record HandleNet(double side, List<Cell> cells) {
    static final int COLUMNS = 8;
    private static final double TOLERANCE = 0.1;

    /** A face, and the marker in its middle, if it has one. */
    record Cell(int column, int row, Optional<PlacedMarker> marker) {}

    /** A marker that is turned counter-clockwise on the page. */
    record PlacedMarker(int id, double edge, double radians) {}

    /** Empty unless every marker sits in the middle of a face of one rhombicuboctahedron, and none on its bottom. */
    static Optional<HandleNet> of(Map<Integer, List<Vec3>> markers) {
        double apothem = markers.values().stream()
                .mapToDouble(corners -> centre(corners).norm())
                .average()
                .orElseThrow();
        List<Cell> cells = new ArrayList<>();
        for (int column = 0; column < COLUMNS; column++) {
            int reach = column == 0 ? 2 : 1 - column % 2;
            for (int row = -reach; row <= reach; row++) {
                Rotation face = Rotation.fromRollPitchYaw(0, -row * Math.PI / 4, column * Math.PI / 4);
                cells.add(new Cell(column, row, row == -2 ? Optional.empty() : markerOn(face, apothem, markers)));
            }
        }
        boolean complete =
                cells.stream().filter(cell -> cell.marker().isPresent()).count() == markers.size();
        return complete ? Optional.of(new HandleNet(2 * apothem / (1 + Math.sqrt(2)), cells)) : Optional.empty();
    }

    /** A face's frame has x outward, y to the page's right and z up the page. */
    private static Optional<PlacedMarker> markerOn(Rotation face, double apothem, Map<Integer, List<Vec3>> markers) {
        for (Map.Entry<Integer, List<Vec3>> marker : markers.entrySet()) {
            List<Vec3> corners =
                    marker.getValue().stream().map(face.inverse()::apply).toList();
            if (centre(corners).distanceTo(Vec3.X.times(apothem)) < TOLERANCE
                    && corners.stream().allMatch(corner -> Math.abs(1000 * corner.x() - apothem) < TOLERANCE)) {
                Vec3 top = corners.get(1).minus(corners.get(0)).times(1000);
                return Optional.of(new PlacedMarker(marker.getKey(), top.norm(), Math.atan2(top.z(), top.y())));
            }
        }
        return Optional.empty();
    }

    private static Vec3 centre(List<Vec3> cornersInMetres) {
        return cornersInMetres.get(0).plus(cornersInMetres.get(2)).times(500);
    }
}

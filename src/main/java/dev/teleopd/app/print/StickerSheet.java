package dev.teleopd.app.print;

import dev.teleopd.geometry.Vec3;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.opencv.objdetect.Objdetect;

/** A hand's markers to cut out, for a handle that is 3D-printed, and a map of where they go. */
final class StickerSheet {
    /** The white round a marker, in edges: most of a cell, and still inside a face of Astra's handle. */
    private static final double MARGIN = 0.14;

    private static final double GAP = 3;
    private static final double LEFT = 15;
    private static final double BOTTOM_MM = 22;
    private static final double MAP_CELL = 7;

    private StickerSheet() {}

    static void draw(PdfPages pages, String hand, Map<Integer, List<Vec3>> markers) throws IOException {
        Optional<HandleNet> net = HandleNet.of(markers);
        List<HandleNet.PlacedMarker> stickers = net.map(
                        found -> found.cells().stream().flatMap(cell -> cell.marker().stream()))
                .orElseGet(
                        () -> markers.entrySet().stream().map(marker -> unrotated(marker.getKey(), marker.getValue())))
                .sorted(Comparator.comparingInt(HandleNet.PlacedMarker::id))
                .toList();
        double maxEdge = stickers.stream()
                .mapToDouble(HandleNet.PlacedMarker::edge)
                .max()
                .orElseThrow();
        double pitch = GAP + (1 + 2 * MARGIN) * maxEdge;
        double top = pages.paper.height - 22;
        int columns = (int) Math.max(1, (pages.paper.width - 2 * LEFT) / pitch);
        int perPage = columns * (int) Math.max(1, (top - BOTTOM_MM) / pitch);
        for (int i = 0; i < stickers.size(); i++) {
            if (i % perPage == 0) {
                pages.newPage(hand + " handle's stickers");
            }
            HandleNet.PlacedMarker sticker = stickers.get(i);
            int row = i % perPage / columns;
            pages.at(LEFT + (i % columns + 0.5) * pitch, top - (row + 0.5) * pitch, 0, () -> sticker(pages, sticker));
        }
        if (net.isPresent()) {
            // Beside the last sticker if there is room, as there is for Astra's handle.
            int onPage = (stickers.size() - 1) % perPage + 1;
            double x = LEFT + ((onPage - 1) % columns + 1) * pitch + 6;
            int row = (onPage - 1) / columns;
            boolean beside = pages.paper.width - x > 135 && pitch > 5 * MAP_CELL;
            if (!beside) {
                pages.newPage("Where the stickers go");
            }
            pages.at(beside ? x : LEFT, top - (beside ? (row + 0.5) * pitch : 30), 0, () -> map(pages, net.get()));
        }
    }

    private static HandleNet.PlacedMarker unrotated(int id, List<Vec3> corners) {
        return new HandleNet.PlacedMarker(id, 1000 * corners.get(0).distanceTo(corners.get(1)), 0);
    }

    private static void sticker(PdfPages pages, HandleNet.PlacedMarker sticker) throws IOException {
        double half = sticker.edge() * (0.5 + MARGIN);
        pages.square(PdfPages.Line.FOLD, -half, -half, 2 * half);
        pages.centredText(0, half - 2.2, 2.2, 0.6, String.valueOf(sticker.id()));
        pages.at(0, 0, sticker.radians(), () -> pages.marker(Objdetect.DICT_4X4_50, sticker.id(), sticker.edge()));
    }

    private static void map(PdfPages pages, HandleNet net) throws IOException {
        for (HandleNet.Cell cell : net.cells()) {
            double x = cell.column() * MAP_CELL;
            double y = (cell.row() - 0.5) * MAP_CELL;
            pages.square(PdfPages.Line.CUT, x, y, MAP_CELL);
            pages.centredText(
                    x + MAP_CELL / 2,
                    y + 2.4,
                    3,
                    0,
                    cell.marker().map(marker -> String.valueOf(marker.id())).orElse(cell.row() == -2 ? "grip" : ""));
        }
        pages.text(
                HandleNet.COLUMNS * MAP_CELL + 5,
                13,
                3,
                0,
                "The handle unrolled, seen from outside.",
                "The left column is its front, and the",
                "highest square its top.",
                "Centre each sticker on its face with the",
                "small number at the top edge: toward",
                "the handle's top, and on the top itself",
                "toward the back.");
    }
}

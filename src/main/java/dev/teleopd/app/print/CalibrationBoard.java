package dev.teleopd.app.print;

import dev.teleopd.geometry.Range;
import java.io.IOException;
import org.opencv.objdetect.Objdetect;

/** Astra's ChArUco calibration board: 5 by 7 squares of 40 mm, with 20 mm markers of DICT_5X5_1000. */
final class CalibrationBoard {
    private static final int COLUMNS = 5;
    private static final int ROWS = 7;
    private static final double SQUARE = 40;
    private static final double MARKER = 20;
    /** The whole board is longer than a Letter page. Only the inner corners count, so the outer squares are trimmed. */
    private static final double TRIM = 7;

    private static final double RULER_ROOM = 14;

    private CalibrationBoard() {}

    static void draw(PdfPages pages) throws IOException {
        pages.newPage();
        double left = (pages.paper.width - COLUMNS * SQUARE) / 2;
        double bottom = (pages.paper.height - ROWS * SQUARE) / 2;
        pages.at(left, bottom, 0, () -> squares(pages));
        if (bottom + TRIM >= RULER_ROOM) {
            pages.at(left + TRIM, bottom - 1.5, 0, pages::ruler);
        } else {
            pages.at(left - 1.5, pages.paper.height - 20, -Math.PI / 2, pages::ruler);
        }
    }

    private static void squares(PdfPages pages) throws IOException {
        Range across = new Range(TRIM, COLUMNS * SQUARE - TRIM);
        Range along = new Range(TRIM, ROWS * SQUARE - TRIM);
        // Row by row from the top left, which is black; the white squares take the ids in that order.
        for (int index = 0; index < COLUMNS * ROWS; index++) {
            int row = index / COLUMNS;
            double x = index % COLUMNS * SQUARE;
            double y = (ROWS - 1 - row) * SQUARE;
            int id = index / 2;
            if (index % 2 == 0) {
                pages.fill(
                        across.clamp(x),
                        along.clamp(y),
                        across.clamp(x + SQUARE) - across.clamp(x),
                        along.clamp(y + SQUARE) - along.clamp(y));
            } else {
                pages.at(x + SQUARE / 2, y + SQUARE / 2, 0, () -> pages.marker(Objdetect.DICT_5X5_1000, id, MARKER));
            }
        }
    }
}

package dev.teleopd.app.print;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.opencv.objdetect.Objdetect;

/**
 * A handle to cut and fold, on two pages. The triangular faces carry no markers and are left open: the squares alone are
 * rigid, there are eight seams instead of twenty-four, and a finger gets in to press them.
 */
record PaperHandle(PdfPages pages, String hand, HandleNet net) {
    private static final double MAX_SIDE_MM = 42;
    private static final double TAB = 10;
    private static final double LEFT = 25;
    private static final double GRIP_SIDE = 28;
    private static final double GRIP_LENGTH = 85;
    private static final int COLUMNS_PER_PAGE = 4;

    /** A cell's edges, counter-clockwise; each is that many quarter turns from the top one. */
    private enum Edge {
        TOP(0, 1),
        LEFT(-1, 0),
        BOTTOM(0, -1),
        RIGHT(1, 0);

        final int columns;
        final int rows;

        Edge(int columns, int rows) {
            this.columns = columns;
            this.rows = rows;
        }

        double radians() {
            return Math.atan2(-columns, rows);
        }
    }

    private record CellEdge(int column, int row, Edge edge) {}

    /** A tab, and the edge that it is glued under. */
    private record GlueJoint(String letter, CellEdge tab, CellEdge cover) {}

    private static final List<GlueJoint> GLUE_JOINTS = List.of(
            new GlueJoint("A", new CellEdge(3, 0, Edge.RIGHT), new CellEdge(4, 0, Edge.LEFT)),
            new GlueJoint("B", new CellEdge(7, 0, Edge.RIGHT), new CellEdge(0, 0, Edge.LEFT)),
            new GlueJoint("C", new CellEdge(0, 2, Edge.RIGHT), new CellEdge(2, 1, Edge.TOP)),
            new GlueJoint("D", new CellEdge(0, 2, Edge.TOP), new CellEdge(4, 1, Edge.TOP)),
            new GlueJoint("E", new CellEdge(0, 2, Edge.LEFT), new CellEdge(6, 1, Edge.TOP)),
            new GlueJoint("F", new CellEdge(0, -2, Edge.RIGHT), new CellEdge(2, -1, Edge.BOTTOM)),
            new GlueJoint("G", new CellEdge(0, -2, Edge.BOTTOM), new CellEdge(4, -1, Edge.BOTTOM)),
            new GlueJoint("H", new CellEdge(0, -2, Edge.LEFT), new CellEdge(6, -1, Edge.BOTTOM)));

    static boolean fits(HandleNet net) {
        return net.side() <= MAX_SIDE_MM && net.side() >= GRIP_SIDE;
    }

    void draw() throws IOException {
        double top = pages.paper.height;
        pages.newPage(hand + " handle, part 1 of 2");
        piece(0, top - 137);
        pages.text(
                LEFT + net.side() + 18,
                top - 30,
                3.2,
                0,
                "Use matt card of 160 g/m\u00B2 or more.",
                "1. Cut both parts out along the solid lines.",
                "2. Crease every dashed line, with the print on the outside.",
                "3. Glue each tab under the edge that has its letter, from A to H.",
                "    The edge must meet the crease. The triangles stay open.",
                "4. Fold the grip into a tube, glue it, and stick it on the bottom.",
                "Hold it with FRONT toward the webcam.");
        pages.newPage(hand + " handle, part 2 of 2");
        piece(COLUMNS_PER_PAGE, top - 85);
        pages.at(LEFT, top - 165 - GRIP_LENGTH, 0, this::grip);
    }

    private void piece(int firstColumn, double ringY) throws IOException {
        List<HandleNet.Cell> cells = net.cells().stream()
                .filter(cell -> cell.column() >= firstColumn && cell.column() < firstColumn + COLUMNS_PER_PAGE)
                .toList();
        for (HandleNet.Cell cell : cells) {
            double x = LEFT + (cell.column() - firstColumn + 0.5) * net.side();
            pages.at(x, ringY + cell.row() * net.side(), 0, () -> {
                face(cell);
                for (Edge edge : Edge.values()) {
                    boolean inner = cells.stream()
                            .anyMatch(other -> other.column() == cell.column() + edge.columns
                                    && other.row() == cell.row() + edge.rows);
                    CellEdge place = new CellEdge(cell.column(), cell.row(), edge);
                    pages.at(0, 0, edge.radians(), () -> edge(place, inner));
                }
            });
        }
    }

    private void face(HandleNet.Cell cell) throws IOException {
        if (cell.marker().isPresent()) {
            HandleNet.PlacedMarker marker = cell.marker().get();
            pages.at(0, 0, marker.radians(), () -> pages.marker(Objdetect.DICT_4X4_50, marker.id(), marker.edge()));
        }
        if (cell.column() == 0 && cell.row() == 0) {
            pages.centredText(0, 0.6 - net.side() / 2, 2.4, 0.6, "FRONT");
        } else if (cell.row() == -2) {
            pages.square(PdfPages.Line.FOLD, -GRIP_SIDE / 2, -GRIP_SIDE / 2, GRIP_SIDE);
            pages.centredText(0, 0, 3.5, 0.4, "grip goes here");
        }
    }

    /** Drawn as the top edge of a cell round the origin. */
    private void edge(CellEdge place, boolean inner) throws IOException {
        double half = net.side() / 2;
        Optional<GlueJoint> tab =
                GLUE_JOINTS.stream().filter(joint -> joint.tab().equals(place)).findAny();
        if (tab.isPresent()) {
            String label = hand + ": glue " + tab.get().letter();
            pages.at(0, half, 0, () -> tab(net.side(), label));
        } else if (!inner) {
            pages.line(PdfPages.Line.CUT, -half, half, half, half);
        } else if (place.edge() == Edge.TOP || place.edge() == Edge.RIGHT) {
            pages.line(PdfPages.Line.FOLD, -half, half, half, half);
        }
        for (GlueJoint joint : GLUE_JOINTS) {
            if (joint.cover().equals(place)) {
                pages.centredText(0, half - 2.6, 2.6, 0.55, joint.letter());
            }
        }
    }

    /** Upward from a crease through the origin. */
    private void tab(double width, String label) throws IOException {
        double half = width / 2;
        pages.line(PdfPages.Line.FOLD, -half, 0, half, 0);
        pages.line(PdfPages.Line.CUT, -half, 0, TAB - half, TAB, half - TAB, TAB, half, 0);
        pages.centredText(0, 3, 3.2, 0.3, label);
    }

    private void grip() throws IOException {
        pages.line(PdfPages.Line.CUT, 0, GRIP_LENGTH, 0, 0, 4 * GRIP_SIDE, 0);
        for (int i = 0; i < 4; i++) {
            pages.at((i + 0.5) * GRIP_SIDE, GRIP_LENGTH, 0, () -> tab(GRIP_SIDE, "glue"));
            if (i > 0) {
                pages.line(PdfPages.Line.FOLD, i * GRIP_SIDE, 0, i * GRIP_SIDE, GRIP_LENGTH);
            }
        }
        pages.at(4 * GRIP_SIDE, GRIP_LENGTH / 2, -Math.PI / 2, () -> tab(GRIP_LENGTH, "glue inside the far edge"));
        pages.centredText(1.5 * GRIP_SIDE, GRIP_LENGTH / 2, 5, 0.3, hand + " grip");
        pages.text(
                4 * GRIP_SIDE + 16,
                GRIP_LENGTH - 4,
                3.2,
                0,
                "Fold the four top tabs inward,",
                "and glue them to the bottom",
                "of the handle.");
    }
}

package dev.teleopd.app.print;

import static java.util.Objects.requireNonNull;

import dev.teleopd.support.OpenCvLibrary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.fontbox.FontBoxFont;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.CIDFontMapping;
import org.apache.pdfbox.pdmodel.font.FontMapper;
import org.apache.pdfbox.pdmodel.font.FontMappers;
import org.apache.pdfbox.pdmodel.font.FontMapping;
import org.apache.pdfbox.pdmodel.font.PDCIDSystemInfo;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDFontDescriptor;
import org.apache.pdfbox.pdmodel.font.PDType1Font;
import org.apache.pdfbox.pdmodel.font.Standard14Fonts;
import org.apache.pdfbox.pdmodel.interactive.viewerpreferences.PDViewerPreferences;
import org.apache.pdfbox.util.Matrix;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.objdetect.Dictionary;
import org.opencv.objdetect.Objdetect;

/** A PDF that is drawn on in millimetres, page by page. */
final class PdfPages implements AutoCloseable {
    private static final String ACTUAL_SIZE = "Print at actual size (100 %). This ruler must measure 100 mm.";
    private static final float POINTS_PER_MM = 72 / 25.4f;

    /** Lines near markers are pale, so that the detector sees white paper there. */
    enum Line {
        CUT(0.35f, 0),
        FOLD(0.72f, 1.5f),
        INK(0, 0);

        private final float grey;
        private final float dash;

        Line(float grey, float dash) {
            this.grey = grey;
            this.dash = dash;
        }
    }

    /** Draws something. */
    interface Drawing {
        void draw() throws IOException;
    }

    final PaperSize paper;
    private final PDDocument document = new PDDocument();
    private final PDFont font = helvetica();
    private @Nullable PDPageContentStream page;

    PdfPages(PaperSize paper, String title) {
        this.paper = paper;
        document.getDocumentInformation().setTitle(title);
        PDViewerPreferences preferences = new PDViewerPreferences();
        preferences.setPrintScaling(PDViewerPreferences.PRINT_SCALING.None);
        document.getDocumentCatalog().setViewerPreferences(preferences);
    }

    void newPage() throws IOException {
        endPage();
        PDPage blank =
                new PDPage(new PDRectangle((float) paper.width * POINTS_PER_MM, (float) paper.height * POINTS_PER_MM));
        document.addPage(blank);
        page = new PDPageContentStream(document, blank);
        page.transform(Matrix.getScaleInstance(POINTS_PER_MM, POINTS_PER_MM));
        page.setLineWidth(0.15f);
    }

    /** A page with a title at its top and the ruler at its bottom. */
    void newPage(String title) throws IOException {
        newPage();
        text(15, paper.height - 15, 5, 0, title);
        at(15, 10, 0, this::ruler);
    }

    /** Draws with the origin moved, and turned counter-clockwise. */
    void at(double x, double y, double radians, Drawing drawing) throws IOException {
        content().saveGraphicsState();
        content().transform(Matrix.getRotateInstance(radians, (float) x, (float) y));
        drawing.draw();
        content().restoreGraphicsState();
    }

    /** From the origin to the right, 6 mm high with its caption. */
    void ruler() throws IOException {
        line(Line.INK, 0, 0, 100, 0);
        for (int mm = 0; mm <= 100; mm++) {
            line(Line.INK, mm, 0, mm, mm % 10 == 0 ? 3 : mm % 5 == 0 ? 2 : 1.2);
        }
        text(0, 3.8, 2.8, 0, ACTUAL_SIZE);
    }

    /** Through points given as x and y in turn. */
    void line(Line kind, double... points) throws IOException {
        content().setStrokingColor(kind.grey);
        content().setLineDashPattern(kind.dash == 0 ? new float[0] : new float[] {kind.dash}, 0);
        content().moveTo((float) points[0], (float) points[1]);
        for (int i = 2; i < points.length; i += 2) {
            content().lineTo((float) points[i], (float) points[i + 1]);
        }
        content().stroke();
    }

    void square(Line kind, double x, double y, double side) throws IOException {
        line(kind, x, y, x + side, y, x + side, y + side, x, y + side, x, y);
    }

    void fill(double x, double y, double width, double height) throws IOException {
        content().setNonStrokingColor(0f);
        content().addRect((float) x, (float) y, (float) width, (float) height);
        content().fill();
    }

    void text(double x, double y, double size, double grey, String... lines) throws IOException {
        content().setNonStrokingColor((float) grey);
        content().beginText();
        content().setFont(font, (float) size);
        content().newLineAtOffset((float) x, (float) y);
        for (String line : lines) {
            content().showText(line);
            content().newLineAtOffset(0, (float) (-1.4 * size));
        }
        content().endText();
    }

    void centredText(double x, double y, double size, double grey, String text) throws IOException {
        text(x - size * font.getStringWidth(text) / 2000, y, size, grey, text);
    }

    /** An ArUco marker round the origin. It is one path, so that no seams show between its cells. */
    void marker(int dictionary, int id, double edge) throws IOException {
        OpenCvLibrary.load();
        Dictionary codes = Objdetect.getPredefinedDictionary(dictionary);
        int cells = codes.get_markerSize() + 2;
        Mat picture = new Mat();
        Objdetect.generateImageMarker(codes, id, cells, picture, 1);
        float cell = (float) edge / cells;
        for (int row = 0; row < cells; row++) {
            for (int column = 0; column < cells; column++) {
                if (picture.get(row, column)[0] == 0) {
                    content().addRect((column - cells / 2f) * cell, (cells / 2f - row - 1) * cell, cell, cell);
                }
            }
        }
        picture.release();
        content().setNonStrokingColor(0f);
        content().fill();
    }

    byte[] finish() throws IOException {
        endPage();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        document.save(bytes, CompressParameters.NO_COMPRESSION);
        return bytes.toByteArray();
    }

    @Override
    public void close() throws IOException {
        document.close();
    }

    private PDPageContentStream content() {
        return requireNonNull(page);
    }

    private void endPage() throws IOException {
        if (page != null) {
            page.close();
        }
    }

    /** Every reader has Helvetica. PDFBox would still scan the system's fonts for it, and write a cache at home. */
    private static synchronized PDFont helvetica() {
        FontMapper usual = FontMappers.instance();
        FontMappers.set(new FontMapper() {
            @Override
            public FontMapping<TrueTypeFont> getTrueTypeFont(String name, PDFontDescriptor descriptor) {
                return usual.getTrueTypeFont(name, descriptor);
            }

            @Override
            public FontMapping<FontBoxFont> getFontBoxFont(String name, PDFontDescriptor descriptor) {
                return new FontMapping<>(null, false);
            }

            @Override
            public CIDFontMapping getCIDFont(String name, PDFontDescriptor descriptor, PDCIDSystemInfo system) {
                return usual.getCIDFont(name, descriptor, system);
            }
        });
        try {
            return new PDType1Font(Standard14Fonts.FontName.HELVETICA);
        } finally {
            FontMappers.set(usual);
        }
    }
}

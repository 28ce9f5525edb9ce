package dev.teleopd.app.print;

/** The paper sizes. Every sheet is laid out to fit the narrower of the two and the shorter. */
public enum PaperSize {
    A4(210, 297),
    LETTER(215.9, 279.4);

    final double width;
    final double height;

    PaperSize(double width, double height) {
        this.width = width;
        this.height = height;
    }
}

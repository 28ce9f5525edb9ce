package dev.teleopd.app.print;

/** The paper sizes. Every sheet is laid out to fit the narrower of the two and the shorter. */
public enum Paper {
    A4(210, 297),
    LETTER(215.9, 279.4);

    final double width;
    final double height;

    Paper(double width, double height) {
        this.width = width;
        this.height = height;
    }
}

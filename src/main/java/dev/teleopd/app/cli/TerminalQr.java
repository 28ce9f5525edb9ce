package dev.teleopd.app.cli;

import io.nayuki.qrcodegen.QrCode;

/** Draws a QR code black on white, whatever the terminal's own colours. */
final class TerminalQr {
    private static final int MARGIN = 2;
    private static final String BLACK_ON_WHITE = "\u001B[30;107m";
    private static final String BLACK = "\u001B[40m";
    private static final String WHITE = "\u001B[107m";
    private static final String RESET = "\u001B[0m";

    private TerminalQr() {}

    /** With {@code unicode} a character holds two rows. Without, coloured spaces make it twice as large. */
    static String of(String text, boolean unicode) {
        QrCode code = QrCode.encodeText(text, QrCode.Ecc.LOW);
        StringBuilder drawing = new StringBuilder();
        for (int y = -MARGIN; y < code.size + MARGIN; y += unicode ? 2 : 1) {
            drawing.append("  ").append(BLACK_ON_WHITE);
            for (int x = -MARGIN; x < code.size + MARGIN; x++) {
                boolean dark = code.getModule(x, y);
                if (unicode) {
                    drawing.append(" ▀▄█".charAt((dark ? 1 : 0) + (code.getModule(x, y + 1) ? 2 : 0)));
                } else {
                    drawing.append(dark ? BLACK : WHITE).append("  ");
                }
            }
            drawing.append(RESET).append('\n');
        }
        return drawing.toString();
    }

    static String of(String text) {
        return of(text, "UTF-8".equals(System.getProperty("native.encoding")));
    }
}

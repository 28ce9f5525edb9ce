package dev.teleopd.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.support.OpenCvLibrary;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;
import org.opencv.objdetect.QRCodeDetector;

class TerminalQrTest {
    private static final String LINK = "https://192.168.1.20:9443/signin#0123-4567-89AB-CDEF";

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aScannerReadsTheLinkOffADarkTerminal(boolean unicode) {
        OpenCvLibrary.load();
        List<String> lines = TerminalQr.of(LINK, unicode).lines().toList();
        Mat screen = new Mat(2 * lines.size() + 4, 80, CvType.CV_8UC1, Scalar.all(0));
        for (int row = 0; row < lines.size(); row++) {
            paint(screen, 2 * row + 2, lines.get(row));
        }
        Imgproc.resize(screen, screen, new Size(), 8, 8, Imgproc.INTER_NEAREST);
        assertThat(new QRCodeDetector().detectAndDecode(screen)).isEqualTo(LINK);
    }

    /** A character is one pixel wide and two high. Text is only ever black. */
    private static void paint(Mat screen, int y, String line) {
        Matcher token = Pattern.compile("\u001B\\[([\\d;]+)m|.").matcher(line);
        int background = 0;
        int x = 0;
        while (token.find()) {
            if (token.group(1) != null) {
                background = token.group(1).endsWith("107") ? 255 : 0;
            } else {
                screen.put(y, x, "▀█".contains(token.group()) ? 0 : background);
                screen.put(y + 1, x++, "▄█".contains(token.group()) ? 0 : background);
            }
        }
    }
}

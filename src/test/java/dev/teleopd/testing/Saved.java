package dev.teleopd.testing;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;

/** The ways in which editors save a text file. */
public enum Saved {
    UTF8_WITH_MARK("UTF-8", true, "\n"),
    WINDOWS_LINE_ENDS("UTF-8", false, "\r\n"),
    OLD_MAC_LINE_ENDS("UTF-8", false, "\r"),
    NOTEPAD_UNICODE("UTF-16LE", true, "\r\n"),
    UTF16_BIG_ENDIAN("UTF-16BE", true, "\n"),
    UTF16_WITHOUT_MARK("UTF-16LE", false, "\n"),
    UTF32("UTF-32LE", true, "\n");

    private final String charset;
    private final boolean mark;
    private final String lineEnd;

    Saved(String charset, boolean mark, String lineEnd) {
        this.charset = charset;
        this.mark = mark;
        this.lineEnd = lineEnd;
    }

    public Path write(Path file, String text) throws IOException {
        return Files.write(
                file, ((mark ? "\uFEFF" : "") + text.replace("\n", lineEnd)).getBytes(Charset.forName(charset)));
    }
}

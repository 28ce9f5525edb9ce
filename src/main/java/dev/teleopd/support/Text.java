package dev.teleopd.support;

import java.math.BigDecimal;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.regex.Pattern;

/** Makes untrusted text fit for one line of a log or of a message, without the secrets of its addresses. */
public final class Text {
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]+");

    private Text() {}

    /** Replaces line breaks, terminal escapes and direction marks by spaces, and shortens to the given length. */
    public static String oneLine(String text, int maxLength) {
        return shorten(INVISIBLE.matcher(text).replaceAll(" "), maxLength);
    }

    public static String shorten(String untrusted, int maxLength) {
        // First, because a cut can take away what shows that the rest is a password.
        String text = Secrets.hideInText(untrusted);
        if (text.length() <= maxLength) {
            return text;
        }
        int end = Character.isHighSurrogate(text.charAt(maxLength - 1)) ? maxLength - 1 : maxLength;
        return text.substring(0, end) + "...";
    }

    public static String quote(String text) {
        return '"' + oneLine(Secrets.hideInValue(text), 80) + '"';
    }

    /** Why something failed, in words that need no knowledge of Java. */
    public static String reason(Throwable error) {
        if (error instanceof NoSuchFileException) {
            return "no such file or directory";
        }
        if (error instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (error instanceof FileAlreadyExistsException) {
            return "a file is in the way";
        }
        if (error instanceof UnknownHostException) {
            return "unknown host";
        }
        String message = error.getMessage();
        return message == null ? error.getClass().getSimpleName() : oneLine(message, 300);
    }

    /** A number without trailing zeros. */
    public static String number(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** A problem of more than one sentence names its own cure. */
    public static String withCure(String problem, String generalCure) {
        return problem.contains(". ") ? problem : problem + generalCure;
    }
}

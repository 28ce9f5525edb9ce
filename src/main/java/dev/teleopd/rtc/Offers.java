package dev.teleopd.rtc;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prepares a browser's offer for libwebrtc, which takes some settings from nowhere else. */
final class Offers {
    private static final Pattern HIDDEN_CANDIDATE = Pattern.compile("a=candidate:\\S+ \\S+ \\S+ \\S+ \\S+\\.local .*");
    private static final Pattern VP8 = Pattern.compile("a=rtpmap:(\\d+) VP8/90000");

    private Offers() {}

    /**
     * Drops candidates that hide behind a {@code .local} name: resolving one can take seconds or fail, and the browser's
     * first check reveals its address anyway. Sets the bitrate to start from, or the first seconds would be a smear.
     */
    static String prepare(String sdp, int startKbps) {
        List<String> lines = new ArrayList<>();
        for (String line :
                sdp.lines().filter(HIDDEN_CANDIDATE.asMatchPredicate().negate()).toList()) {
            lines.add(line);
            Matcher codec = VP8.matcher(line);
            if (codec.matches()) {
                lines.add("a=fmtp:" + codec.group(1) + " x-google-start-bitrate=" + startKbps);
            }
        }
        return String.join("\r\n", lines) + "\r\n";
    }
}

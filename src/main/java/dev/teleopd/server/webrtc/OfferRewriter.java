package dev.teleopd.server.webrtc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prepares a browser's offer for libwebrtc, which takes some settings from nowhere else. */
final class OfferRewriter {
    private static final Pattern HIDDEN_CANDIDATE = Pattern.compile("a=candidate:\\S+ \\S+ \\S+ \\S+ \\S+\\.local .*");
    private static final Pattern VP8 = Pattern.compile("a=rtpmap:(\\d+) VP8/90000");

    private static final Pattern H264 =
            Pattern.compile("a=fmtp:(\\d+) (?=.*packetization-mode=1)(?=.*profile-level-id=42).*");

    private OfferRewriter() {}

    /**
     * Drops candidates that hide behind a {@code .local} name: resolving one can take seconds or fail, and the browser's
     * first check reveals its address anyway. Sets the bitrate to start from, or the first seconds would be a smear. Puts
     * H.264 first where it is offered: its encoder needs a fifth less of the processor than VP8's.
     */
    static String prepare(String sdp, int startKbps) {
        List<String> lines = new ArrayList<>();
        String start = "x-google-start-bitrate=" + startKbps;
        int section = -1;
        for (String line :
                sdp.lines().filter(HIDDEN_CANDIDATE.asMatchPredicate().negate()).toList()) {
            section = line.startsWith("m=") ? lines.size() : section;
            Matcher h264 = H264.matcher(line);
            if (h264.matches() && section >= 0) {
                lines.set(section, putFirst(h264.group(1), lines.get(section)));
                lines.add(line + ";" + start);
            } else {
                lines.add(line);
            }
            Matcher vp8 = VP8.matcher(line);
            if (vp8.matches()) {
                lines.add("a=fmtp:" + vp8.group(1) + " " + start);
            }
        }
        return String.join("\r\n", lines) + "\r\n";
    }

    /** A section's line is its kind, port and protocol, and then the formats in the order of preference. */
    private static String putFirst(String format, String section) {
        List<String> words = new ArrayList<>(Arrays.asList(section.split(" ", -1)));
        if (words.size() > 3 && words.subList(3, words.size()).remove(format)) {
            words.add(3, format);
        }
        return String.join(" ", words);
    }
}

package dev.teleopd.server.webrtc;

import dev.teleopd.support.TextFile;
import java.util.stream.Collectors;

/** The system packages that libwebrtc needs. The launcher reads the same list. */
final class NativePackages {
    private NativePackages() {}

    static String names() {
        return TextFile.bundled("native-libraries.txt")
                .orElseThrow()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.substring(line.lastIndexOf(' ') + 1))
                .collect(Collectors.joining(" "));
    }
}

package dev.teleopd.learning.motion;

import dev.teleopd.control.MotionPlayer;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The library of stored motions.
 *
 * @param directory holds the clips
 * @param udp where names are listened for, if anywhere
 */
public record MotionSettings(Path directory, Map<String, Episode> episodes, Optional<InetSocketAddress> udp) {
    /** What makes a name, for messages. */
    public static final String NAME_RULE =
            "up to 40 letters from A to Z, digits, _ and -, starting with a letter, and none of default, list, stop, reload, r and q";

    private static final Set<String> RESERVED = Set.of(MotionPlayer.DEFAULT, "list", "stop", "reload", "r", "q");

    /** An episode of a LeRobot dataset. */
    public record Episode(Path dataset, int index) {}

    /** A name is also a file's, a datagram and a line of the selector. */
    public static boolean isName(String name) {
        return name.matches("[A-Za-z][\\w-]{0,39}") && !RESERVED.contains(name.toLowerCase(Locale.ROOT));
    }
}

package dev.teleopd.hardware.driver.ros;

import dev.teleopd.hardware.driver.ReconnectingClient;
import dev.teleopd.support.Host;
import java.net.URI;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where rosbridge listens. It is no {@link URI}, which knows no host with an underscore, as containers often have. */
public record RosbridgeAddress(String host, int port, String path) {
    private static final Pattern SYNTAX =
            Pattern.compile("(?i)ws://" + ReconnectingClient.HOST_PATTERN + "(?::(\\d{1,5}))?(/[\\w./~-]*)?");
    private static final int DEFAULT_PORT = 9090;

    /** Empty unless the text is {@code ws://HOST}, with or without a port and a path. */
    static Optional<RosbridgeAddress> parse(String text) {
        Matcher parts = SYNTAX.matcher(text.strip());
        if (!parts.matches()) {
            return Optional.empty();
        }
        String host = parts.group(1).toLowerCase(Locale.ROOT);
        int port = parts.group(2) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(2));
        String path = parts.group(3) == null ? "/" : parts.group(3);
        return Host.isPort(port) ? Optional.of(new RosbridgeAddress(host, port, path)) : Optional.empty();
    }

    ReconnectingClient client(String threadName) {
        return new ReconnectingClient(threadName, host, port, RosbridgeConnection.SEND_BUFFER_BYTES);
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}

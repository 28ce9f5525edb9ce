package dev.teleopd.hardware.camera;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.support.Host;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an HTTP camera's address as people paste it, with its special characters escaped or not. */
final class StreamAddress {
    private static final Pattern SCHEME = Pattern.compile("(?i)https?://");
    private static final Pattern HOST_AND_TARGET = Pattern.compile(
            "(?<host>\\[[0-9A-Fa-f:.]+(?:%\\w+)?]|[\\w.-]+)(?::(?<port>\\d{0,5}))?(?<target>[/?][^#]*)?(?:#.*)?",
            Pattern.DOTALL);
    /** Without = or :// before it, the @ is in no parameter and in no second address. */
    private static final Pattern PASSWORD_AND_SURE_HOST =
            Pattern.compile("[^/:]*:(?:(?!://)[^=])*@(?:\\d+(?:\\.\\d+){3}|localhost|[\\w.-]+:\\d+)(?:[/?][^@]*)?");

    private static final Pattern UNSAFE_IN_USER = Pattern.compile("%(?!\\p{XDigit}{2})|[^\\w%.~:-]");
    private static final Pattern UNSAFE_IN_PATH = Pattern.compile("%(?!\\p{XDigit}{2})|[^\\w%.~:/?@!$&'()*+,;=-]");
    /** Cameras take brackets in a query as they are. */
    private static final Pattern UNSAFE_IN_QUERY =
            Pattern.compile("%(?!\\p{XDigit}{2})|[^\\w%.~:/?@!$&'()*+,;=\\[\\]-]");

    private StreamAddress() {}

    /** The user and the password end at the first {@code @} that a well-formed host follows. */
    static Optional<URI> parse(String text) {
        Matcher scheme = SCHEME.matcher(text);
        if (!scheme.lookingAt()) {
            return Optional.empty();
        }
        String rest = text.substring(scheme.end());
        int at = -1;
        do {
            Matcher place = HOST_AND_TARGET.matcher(rest).region(at + 1, rest.length());
            if (place.matches() && isPlausible(place, rest)) {
                return build(scheme.group().toLowerCase(Locale.ROOT), rest.substring(0, Math.max(0, at)), place);
            }
            at = rest.indexOf('@', at + 1);
        } while (at >= 0);
        return Optional.empty();
    }

    private static boolean isPlausible(Matcher place, String rest) {
        String port = place.group("port");
        boolean atFollows = rest.indexOf('@', place.start()) >= 0;
        if (port != null && (port.isEmpty() ? atFollows : !Host.isPort(Integer.parseInt(port)))) {
            return false;
        }
        if (place.group("host").matches("[\\w-]+")
                && !place.group("host").equalsIgnoreCase("localhost")
                && PASSWORD_AND_SURE_HOST.matcher(rest).matches()
                && atFollows) {
            // This is a piece of a password, such as the ss of p@ss/word.
            return false;
        }
        // A fragment means nothing to a camera, so an @ after a # ends a password.
        int hash = rest.indexOf('#', place.start());
        return hash < 0 || rest.indexOf('@', hash) < 0;
    }

    private static Optional<URI> build(String scheme, String user, Matcher place) {
        String port = place.group("port");
        String target = place.group("target") == null ? "" : place.group("target");
        int query = target.contains("?") ? target.indexOf('?') : target.length();
        try {
            return Optional.of(new URI(scheme
                    + (user.isEmpty() ? "" : escape(user, UNSAFE_IN_USER) + "@")
                    + place.group("host")
                    + (port == null || port.isEmpty() ? "" : ":" + port)
                    + (query == 0 && !target.isEmpty() ? "/" : escape(target.substring(0, query), UNSAFE_IN_PATH))
                    + escape(target.substring(query), UNSAFE_IN_QUERY)));
        } catch (URISyntaxException malformedIpv6) {
            return Optional.empty();
        }
    }

    private static String escape(String text, Pattern unsafe) {
        HexFormat percent = HexFormat.of().withPrefix("%").withUpperCase();
        return unsafe.matcher(text)
                .replaceAll(found -> percent.formatHex(found.group().getBytes(UTF_8)));
    }
}

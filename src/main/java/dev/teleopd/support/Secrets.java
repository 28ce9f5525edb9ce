package dev.teleopd.support;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Hides the user, the password and the parameters of addresses. It goes by their looks and parses none, because the
 * addresses that reach messages are mostly those that were mistyped.
 */
public final class Secrets {
    private static final String HIDDEN = "***";
    private static final String SCHEME = "(?:[a-z][a-z0-9+.-]{0,15}:/+|(?:https?|rtsps?|wss?|tcp);?//+)";

    /** An address in quotes, whose password may hold spaces, or else a word. */
    private static final Pattern WORD =
            Pattern.compile("(?i)(['\"])(?:[\\w-]{1,40}=){0,2}" + SCHEME + "[^'\"\\n@]{0,200}@\\S*|\\S+");
    /** What may be shown of an address's beginning: a flag's or a camera's name, a ROS topic, and the scheme. */
    private static final Pattern START = Pattern.compile("(?i)['\"(\\[<]*(?:[\\w-]{1,40}[= ]){0,2}"
            + "(?:(?:ros:[\\w/ ]{0,200}@)?" + SCHEME + "|(?:stuns?|turns?|https?|rtsps?|wss?|tcp):)");

    private static final Pattern ANY_SCHEME = Pattern.compile("(?i)" + SCHEME);
    /** TURN's one parameter is no secret. */
    private static final Pattern PARAMETERS =
            Pattern.compile("(?!\\?transport=(?:udp|tcp)$)[?#;]|/(?=[^/?#;=]*=)|&(?=[\\w-]{1,40}=)");

    private static final Pattern NAMED_PARAMETER = Pattern.compile("\\?[\\w.-]{1,40}=");
    /** What stands in a port's place and is none may be a password whose host was cut off. */
    private static final Pattern FALSE_PORT =
            Pattern.compile("^([^:/@\\[]*:)(?!\\d{1,5}(?:$|[/?#])).+", Pattern.DOTALL);

    private Secrets() {}

    /** Whether a setting was meant as an address rather than as a path, however badly it is spelt. */
    public static boolean looksLikeAddress(String value) {
        return !value.matches("(?s)(/(?!/)|\\.{1,2}/|~/).*")
                && (START.matcher(value).lookingAt() || hasSecretsShape(value));
    }

    /** For a whole value that may be an address, such as a setting that is refused. Its path may be a token too. */
    public static String hideInValue(String value) {
        Matcher start = START.matcher(value);
        if (start.lookingAt()) {
            String rest = hideAfterScheme(value.substring(start.end()));
            return start.group()
                    + FALSE_PORT.matcher(rest).replaceFirst("$1" + HIDDEN).replaceFirst("(?s)/.+", "/" + HIDDEN);
        }
        return value.indexOf('@') > 0 || hasSecretsShape(value) ? hideAfterScheme(value) : hideInText(value);
    }

    /** For any text that is about to be shown or logged. */
    public static String hideInText(String text) {
        return WORD.matcher(text).replaceAll(word -> Matcher.quoteReplacement(hideInWord(word.group())));
    }

    private static String hideInWord(String word) {
        int end = word.length();
        while (end > 0 && "'\")]>,;:.?".indexOf(word.charAt(end - 1)) >= 0) {
            end--;
        }
        String body = word.substring(0, end);
        Matcher start = START.matcher(body);
        Matcher scheme = ANY_SCHEME.matcher(body);
        int shown;
        if (start.lookingAt()) {
            shown = start.end();
        } else if (scheme.find() && !hasSecretsShape(body.substring(0, scheme.start()))) {
            shown = scheme.end();
        } else if (hasSecretsShape(body)) {
            shown = "'\"(".indexOf(body.charAt(0)) >= 0 ? 1 : 0;
        } else {
            return word;
        }
        return body.substring(0, shown) + hideAfterScheme(body.substring(shown)) + word.substring(end);
    }

    private static boolean hasSecretsShape(String text) {
        int colon = text.indexOf(':');
        return (colon >= 0 && text.lastIndexOf('@') > colon)
                || NAMED_PARAMETER.matcher(text).find();
    }

    private static String hideAfterScheme(String rest) {
        int at = rest.lastIndexOf('@');
        if (at >= 0 && PARAMETERS.matcher(rest.substring(0, at)).find()) {
            // The @ may end a password or stand in a parameter, so either side of it may be the secret.
            return HIDDEN;
        }
        String place = rest.substring(at + 1);
        Matcher parameters = PARAMETERS.matcher(place);
        return (at < 0 ? "" : HIDDEN + "@")
                + (parameters.find() ? place.substring(0, parameters.end()) + HIDDEN : place);
    }
}

package dev.teleopd.app.config;

import dev.teleopd.server.webrtc.IceSettings;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.Host;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code webrtc} section. */
final class IceReader {
    private static final Pattern URL = Pattern.compile(
            "(stun|turns?):([a-z0-9][a-z0-9.-]*|\\[[0-9a-f:.]+])(?::(\\d{1,5}))?(\\?transport=(?:udp|tcp))?");
    private static final Pattern PORTS = Pattern.compile("(\\d{1,5}) *[-:\u2013] *(\\d{1,5})");
    /** Five connections, each with a port on two addresses. */
    private static final int MIN_PORTS = 10;

    private IceReader() {}

    static IceSettings read(Function<String, ConfigValue> section) {
        List<String> stun = urls(section.apply("stun"), "stun");
        Optional<IceSettings.Turn> turn = turn(section);
        ConfigValue ports = section.apply("udp_ports");
        if (ports.lowerCase().equals("any")) {
            return new IceSettings(stun, turn, 0, 0);
        }
        Matcher range = PORTS.matcher(ports.lowerCase());
        if (range.matches()) {
            int lowest = Integer.parseInt(range.group(1));
            int highest = Integer.parseInt(range.group(2));
            if (lowest >= 1024 && highest <= 65535 && highest - lowest + 1 >= MIN_PORTS) {
                return new IceSettings(stun, turn, lowest, highest);
            }
        }
        throw ports.mustBe("any, or a range of " + MIN_PORTS + " or more ports from 1024 up, such as 50000-50039");
    }

    private static Optional<IceSettings.Turn> turn(Function<String, ConfigValue> section) {
        ConfigValue addresses = section.apply("turn");
        ConfigValue secret = section.apply("turn_secret");
        ConfigValue username = section.apply("turn_username");
        ConfigValue password = section.apply("turn_password");
        List<String> urls = urls(addresses, "turn");
        if (urls.isEmpty()) {
            return Optional.empty();
        }
        if (secret.isSet() && password.isSet()) {
            throw password.error("is given beside turn_secret; remove one");
        }
        if (secret.isSet()) {
            return Optional.of(new IceSettings.Turn(
                    urls, username.optional().map(ConfigValue::asText).orElse("teleopd"), secret.asText(), true));
        }
        if (!username.isSet() || !password.isSet()) {
            throw addresses.error("needs credentials; give turn_secret, or turn_username and turn_password");
        }
        return Optional.of(new IceSettings.Turn(urls, username.asText(), password.asText(), false));
    }

    /** One address or a list. The slashes that people add by habit are dropped, since browsers refuse them. */
    private static List<String> urls(ConfigValue value, String scheme) {
        List<String> urls = new ArrayList<>();
        for (ConfigValue item : value.text() == null ? value.asList() : List.of(value)) {
            Matcher url = URL.matcher(item.lowerCase().replaceFirst("://", ":"));
            if (!url.matches()
                    || !url.group(1).startsWith(scheme)
                    || (url.group(3) != null && !Host.isPort(Integer.parseInt(url.group(3))))
                    || (url.group(4) != null && scheme.equals("stun"))) {
                throw item.mustBe("an address such as " + scheme + ":relay.example.org:3478");
            }
            urls.add(url.group());
        }
        return List.copyOf(urls);
    }
}

package dev.teleopd.server.webrtc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * How a connection finds its way between networks.
 *
 * @param stun addresses such as {@code stun:HOST:3478}
 * @param lowestPort with {@code highestPort}, the UDP ports that the daemon may use; both 0 for any
 */
public record IceSettings(List<String> stun, Optional<Turn> turn, int lowestPort, int highestPort) {
    /** Longer than a shift, since a relay may ask for the credential again while the connection lasts. */
    private static final Duration CREDENTIAL_LIFETIME = Duration.ofHours(24);

    /** Relays. With {@code timeLimited}, the secret is coturn's shared one and never leaves the daemon; else a password. */
    public record Turn(List<String> urls, String username, String secret, boolean timeLimited) {
        @Override
        public String toString() {
            return urls.toString();
        }
    }

    /** As a browser's {@code RTCIceServer}; the last two are empty for STUN. */
    public record Server(List<String> urls, String username, String credential) {}

    /** For one new connection, at either of its ends. */
    public List<Server> servers(Instant now) {
        List<Server> servers = new ArrayList<>();
        if (!stun.isEmpty()) {
            servers.add(new Server(stun, "", ""));
        }
        turn.ifPresent(relay -> {
            String expiring = now.plus(CREDENTIAL_LIFETIME).getEpochSecond() + ":" + relay.username();
            servers.add(
                    relay.timeLimited()
                            ? new Server(relay.urls(), expiring, sign(expiring, relay.secret()))
                            : new Server(relay.urls(), relay.username(), relay.secret()));
        });
        return servers;
    }

    private static String sign(String username, String secret) {
        try {
            Mac mac = Mac.getInstance("HmacSHA1");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), mac.getAlgorithm()));
            return Base64.getEncoder().encodeToString(mac.doFinal(username.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}

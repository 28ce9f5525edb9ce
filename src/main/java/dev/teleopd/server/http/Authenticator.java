package dev.teleopd.server.http;

import dev.teleopd.support.Clock;
import dev.teleopd.support.Host;
import dev.teleopd.support.RateLimit;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.cookie.ServerCookieDecoder;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides who a request is from. Thread-safe. */
public final class Authenticator {
    private static final Logger LOG = LoggerFactory.getLogger(Authenticator.class);
    private static final int MAX_FAILURE_BURST = 10;
    private static final double FAILURES_PER_SECOND = 0.2;
    private static final int MAX_ADDRESSES = 4096;
    private static final Duration COOKIE_LIFETIME = Duration.ofDays(90);

    private final Optional<AccessCodes> codes;
    private final List<String> extraNames;
    private final Set<String> hostNames = Host.names();
    private final Clock clock;
    private final Map<InetAddress, RateLimit> failures = new LinkedHashMap<>();

    /** Without codes everyone is an operator. {@code extraNames} are further names of this host, in lower case. */
    public Authenticator(Optional<AccessCodes> codes, List<String> extraNames, Clock clock) {
        this.codes = codes;
        this.extraNames = extraNames;
        this.clock = clock;
    }

    /** Refuses what another site's page has sent. Following a link from one is fine. */
    void checkOrigin(Request request) {
        String host = request.header("Host").toLowerCase(Locale.ROOT);
        String origin = request.header("Origin").toLowerCase(Locale.ROOT);
        boolean link = request.isRead() && request.header("Sec-Fetch-Mode").equals("navigate");
        if ((!origin.isEmpty() && !origin.equals("https://" + host.replaceFirst(":443$", "")))
                || (request.header("Sec-Fetch-Site").endsWith("-site") && !link)) {
            throw new HttpException(
                    HttpResponseStatus.FORBIDDEN,
                    "Requests from another origin are refused"
                            + (request.isForwarded()
                                    ? ". A proxy must be in server.trusted_proxies, and send the host with its port as X-Forwarded-Host"
                                    : ""));
        }
        // Without a code, only the Host tells our page from one whose name was pointed at us.
        if (codes.isEmpty() && !isOurs(host.replaceFirst(":\\d+$", ""))) {
            throw new HttpException(
                    HttpResponseStatus.FORBIDDEN, "This host name is not ours; add it to server.names in the settings");
        }
    }

    Optional<Role> roleOf(Request request) {
        if (codes.isEmpty()) {
            return Optional.of(Role.OPERATOR);
        }
        String authorization = request.header("Authorization");
        if (authorization.regionMatches(true, 0, "Bearer ", 0, 7)) {
            return Optional.of(check(codes.get(), authorization.substring(7), request.peer()));
        }
        // A token is too long to guess, so those who are signed in are never locked out by another's failures.
        return ServerCookieDecoder.LAX.decodeAll(request.header("Cookie")).stream()
                .filter(cookie -> cookie.name().equals(cookieName(request)))
                .flatMap(cookie -> codes.get().roleOfToken(cookie.value()).stream())
                .findFirst();
    }

    Response signIn(Request request) {
        Response reply = Response.text(HttpResponseStatus.OK, "Signed in");
        if (codes.isEmpty()) {
            return reply;
        }
        Role role = check(codes.get(), request.field("code"), request.peer());
        LOG.info("Signed in as {} from {}", role.key(), request.peer().getHostAddress());
        return reply.with(
                "Set-Cookie",
                cookieName(request) + "=" + codes.get().token(role) + "; Max-Age=" + COOKIE_LIFETIME.toSeconds()
                        + "; Path=/; Secure; HttpOnly; SameSite=Strict");
    }

    private synchronized Role check(AccessCodes known, String code, InetAddress peer) {
        RateLimit limit = failures.getOrDefault(peer, new RateLimit(clock, FAILURES_PER_SECOND, MAX_FAILURE_BURST));
        if (limit.isExhausted()) {
            throw new HttpException(HttpResponseStatus.TOO_MANY_REQUESTS, "Too many wrong codes. Wait 5 seconds");
        }
        Optional<Role> role = known.roleOfCode(code);
        if (role.isPresent()) {
            return role.get();
        }
        limit.tryAcquire();
        failures.put(peer, limit);
        if (failures.size() > MAX_ADDRESSES) {
            failures.remove(failures.keySet().iterator().next());
        }
        LOG.warn("A wrong access code came from {}", peer.getHostAddress());
        throw new HttpException(HttpResponseStatus.UNAUTHORIZED, "That code is wrong");
    }

    /** Browsers share cookies between ports, and one machine may run two daemons. */
    private static String cookieName(Request request) {
        String host = request.header("Host");
        return "__Host-teleopd" + (host.matches(".*:\\d{1,5}") ? host.substring(host.lastIndexOf(':') + 1) : "");
    }

    private boolean isOurs(String host) {
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(host);
        return hostNames.contains(host)
                || extraNames.contains(host.replaceAll("[\\[\\]]", ""))
                || (address != null
                        && (address.isLoopbackAddress() || Host.addresses().contains(address)));
    }
}

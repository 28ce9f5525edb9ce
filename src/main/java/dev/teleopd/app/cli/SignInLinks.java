package dev.teleopd.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.app.config.Settings;
import dev.teleopd.support.Host;
import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The addresses at which a browser reaches the daemon. */
final class SignInLinks {
    private SignInLinks() {}

    /** The one most likely to work from another device comes first. The code is in the fragment, which no log sees. */
    static List<String> of(Settings.Server server, int port, Optional<String> code) {
        String path = code.map(
                        secret -> "/signin#" + URLEncoder.encode(secret, UTF_8).replace("+", "%20"))
                .orElse("/");
        // Behind a proxy the names are the proxy's, and its port is not known here.
        List<String> names = server.trustedProxies().isEmpty() ? server.names() : List.of();
        return Stream.concat(
                        names.stream(),
                        addresses(server.address().getAddress()).stream().map(NetUtil::toAddressString))
                .distinct()
                .map(host -> "https://" + NetUtil.toSocketAddressString(host, port) + path)
                .toList();
    }

    private static List<InetAddress> addresses(InetAddress bound) {
        if (!bound.isAnyLocalAddress()) {
            return List.of(bound);
        }
        List<InetAddress> addresses = new ArrayList<>(Host.addresses());
        if (addresses.stream().anyMatch(Inet4Address.class::isInstance)) {
            addresses.removeIf(Inet6Address.class::isInstance);
        }
        addresses.add(InetAddress.getLoopbackAddress());
        return addresses;
    }
}

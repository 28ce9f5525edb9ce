package dev.teleopd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.config.Settings;
import dev.teleopd.daemon.Daemon;
import dev.teleopd.support.Host;
import dev.teleopd.web.AccessCodes;
import dev.teleopd.web.Role;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What {@code serve} prints once it is ready. */
final class Banner {
    private Banner() {}

    /** A code is shown only on a terminal: anything else may be a log that others read. */
    static String of(Settings.Server server, Daemon daemon) {
        InetAddress bound = server.address().getAddress();
        List<InetAddress> addresses = bound.isAnyLocalAddress()
                ? Stream.concat(
                                Host.addresses().stream().filter(Inet4Address.class::isInstance),
                                Stream.of(InetAddress.getLoopbackAddress()))
                        .toList()
                : List.of(bound);
        Optional<String> code = daemon.codes().filter(codes -> isTerminal()).map(codes -> codes.code(Role.OPERATOR));
        StringBuilder text = new StringBuilder("teleopd is ready. Open\n");
        for (InetAddress address : addresses) {
            text.append("  https://")
                    .append(NetUtil.toSocketAddressString(NetUtil.toAddressString(address), daemon.port()))
                    .append(code.map(secret -> "/signin#"
                                    + URLEncoder.encode(secret, UTF_8).replace("+", "%20"))
                            .orElse("/"))
                    .append('\n');
        }
        if (server.certificate().isEmpty()) {
            text.append("The certificate is self-signed, so the browser warns once. Its SHA-256 fingerprint is\n  ")
                    .append(daemon.identity().fingerprint())
                    .append('\n');
        }
        if (server.auth()) {
            text.append("The access codes are in ")
                    .append(AccessCodes.file(server.stateDirectory()))
                    .append('\n');
        }
        return text.toString();
    }

    /** System.console() cannot tell: some versions of Java give one for a pipe. */
    private static boolean isTerminal() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/1")).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException notLinux) {
            return false;
        }
    }
}

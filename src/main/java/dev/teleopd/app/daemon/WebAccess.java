package dev.teleopd.app.daemon;

import dev.teleopd.app.config.Settings;
import dev.teleopd.server.http.AccessCodes;
import dev.teleopd.server.http.Authenticator;
import dev.teleopd.server.http.Backend;
import dev.teleopd.server.http.SelfSignedCertificate;
import dev.teleopd.server.http.TlsIdentity;
import dev.teleopd.server.http.TrustedProxies;
import dev.teleopd.server.http.WebServer;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Host;
import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The address, the access codes and the certificate, which are the same for the console and for the set-up. */
public record WebAccess(Settings.Server server, Optional<AccessCodes> codes, TlsIdentity identity) {
    private static final Logger LOG = LoggerFactory.getLogger(WebAccess.class);

    static WebAccess loadOrCreate(Settings.Server server) {
        return new WebAccess(
                server,
                server.auth() ? Optional.of(AccessCodes.loadOrCreate(server.stateDirectory())) : Optional.empty(),
                identity(server));
    }

    WebServer listen(Backend backend, Optional<Path> staticDirectory, Clock clock) {
        return new WebServer(
                server.address(),
                identity,
                new Authenticator(codes, server.names(), clock),
                new TrustedProxies(server.trustedProxies()),
                backend,
                staticDirectory,
                WebServer.REQUEST_TIMEOUT);
    }

    private static TlsIdentity identity(Settings.Server server) {
        if (server.certificate().isPresent()) {
            TlsIdentity own = TlsIdentity.read(
                    server.certificate().get().certificate(),
                    server.certificate().get().privateKey());
            if (own.certificate().getNotAfter().toInstant().isBefore(Instant.now())) {
                LOG.warn(
                        "The certificate ran out on {}; browsers will warn until it is renewed",
                        own.certificate().getNotAfter().toInstant());
            }
            return own;
        }
        Set<String> names = new LinkedHashSet<>(Host.names());
        names.addAll(server.names());
        names.addAll(List.of("127.0.0.1", "::1"));
        // Global IPv6 addresses change daily, and each change would cost the operators a new certificate.
        Host.addresses().stream()
                .filter(address -> address instanceof Inet4Address || (address.getAddress()[0] & 0xFE) == 0xFC)
                .forEach(address -> names.add(NetUtil.toAddressString(address)));
        return SelfSignedCertificate.loadOrCreate(server.stateDirectory().resolve("certs"), names, Instant.now());
    }
}

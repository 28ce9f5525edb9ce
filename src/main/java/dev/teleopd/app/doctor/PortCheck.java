package dev.teleopd.app.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.server.http.TlsIdentity;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.DoctorReport;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Optional;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** The HTTPS port: free, or held by the daemon that has this installation's certificate. */
final class PortCheck {
    private static final int TIMEOUT_MILLIS = 3000;

    private PortCheck() {}

    /** False if a daemon may be running. */
    static boolean run(InetSocketAddress address, Optional<TlsIdentity> identity, DoctorReport report) {
        String port = "TCP port " + address.getPort();
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(address);
            report.ok("port", port + " is free");
            return true;
        } catch (IOException e) {
            String reason = Text.reason(e);
            if (!reason.contains("in use")) {
                report.fail(
                        "port",
                        "cannot listen on " + address.getHostString() + ", " + port + " (" + reason
                                + "); bind an address of this machine, and a port from 1024 up");
                // The reason is in the system's language, so this may still be a running daemon.
                return false;
            }
        }
        Optional<JsonNode> health = identity.flatMap(own -> health(address, own));
        if (health.isEmpty()) {
            report.fail(
                    "port", port + " is in use; \"sudo ss -ltnp\" shows by what. Stop that, or choose another --port");
            return false;
        }
        report.ok("port", "teleopd is running on " + port);
        health.get().path("problems").forEach(problem -> report.fail("daemon", problem.asText()));
        if (health.get().path("healthy").asBoolean()) {
            report.ok("daemon", "it is healthy: the robot reports, and every camera has a signal");
        }
        return false;
    }

    private static Optional<JsonNode> health(InetSocketAddress address, TlsIdentity identity) {
        InetAddress host =
                address.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address.getAddress();
        try {
            URI route = URI.create("https://"
                    + NetUtil.toSocketAddressString(NetUtil.toAddressString(host), address.getPort()) + "/healthz");
            HttpsURLConnection connection = (HttpsURLConnection) route.toURL().openConnection(Proxy.NO_PROXY);
            connection.setSSLSocketFactory(trusting(identity).getSocketFactory());
            // The one certificate that is trusted need not name the address by which it is reached here.
            connection.setHostnameVerifier((name, session) -> true);
            connection.setConnectTimeout(TIMEOUT_MILLIS);
            connection.setReadTimeout(TIMEOUT_MILLIS);
            try (InputStream body =
                    connection.getResponseCode() == 200 ? connection.getInputStream() : connection.getErrorStream()) {
                return body == null
                        ? Optional.empty()
                        : Optional.of(Json.parse(new String(body.readNBytes(64 * 1024), UTF_8)))
                                .filter(json -> json.has("healthy"));
            }
        } catch (IOException | GeneralSecurityException | BadMessageException notOurs) {
            return Optional.empty();
        }
    }

    private static SSLContext trusting(TlsIdentity identity) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        store.setCertificateEntry("teleopd", identity.certificate());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }
}

package dev.teleopd.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.support.Json;
import dev.teleopd.testing.StepClock;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Connections that only take up room. */
class CrowdTest {
    private final List<Socket> crowd = new ArrayList<>();
    private TlsIdentity identity;
    private WebServer server;

    @BeforeEach
    void start(@TempDir Path directory) {
        identity = SelfSignedCertificate.loadOrCreate(directory, Set.of("127.0.0.1"), Instant.now());
        server = new WebServer(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                identity,
                new Authenticator(Optional.empty(), List.of(), new StepClock()),
                new TrustedProxies(List.of()),
                new Backend(
                        (offer, preference) -> new CompletableFuture<>(),
                        latch -> CompletableFuture.completedFuture(new StopAnswer(StopAnswer.Outcome.DONE, "")),
                        List::of,
                        CompletableFuture::new,
                        Json::object,
                        name -> Optional.empty(),
                        SetupBackend.NONE),
                Optional.empty(),
                Duration.ofMinutes(1));
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
        for (Socket socket : crowd) {
            socket.close();
        }
    }

    @Test
    void idleConnectionsFromTheOperatorsOwnAddressMakeWay() throws Exception {
        for (int i = 0; i < ConnectionLimit.MAX_CONNECTIONS_PER_ADDRESS + 50; i++) {
            crowd.add(new Socket(InetAddress.getLoopbackAddress(), server.port()));
        }
        try (RawHttp operator = RawHttp.secure(server.port(), identity)) {
            assertThat(operator.request("POST /estop", "").status()).isEqualTo(200);
        }
        assertThat(new RawHttp(crowd.get(0)).isClosedByServer()).isTrue();
    }

    @Test
    void beyondTheBoundForAllTheGreediestAddressLoses() throws IOException {
        ConnectionLimit connections = new ConnectionLimit();
        List<Channel> channels = new ArrayList<>();
        for (int i = 0; i < 2 * ConnectionLimit.MAX_CONNECTIONS; i++) {
            channels.add(new EmbeddedChannel(new ChannelInboundHandlerAdapter()));
            byte host = (byte) (i == 0 ? 1 : 2 + i % 5);
            connections.admit(channels.get(i), InetAddress.getByAddress(new byte[] {127, 0, 0, host}), false);
        }
        assertThat(channels)
                .filteredOn(Channel::isOpen)
                .hasSize(ConnectionLimit.MAX_CONNECTIONS)
                .contains(channels.get(0));
    }

    @Test
    void aBodyFarOverTheLimitIsRefusedUnreadAndRefusalsCannotPileUp() throws Exception {
        try (RawHttp http = RawHttp.secure(server.port(), identity)) {
            http.send(
                    "POST /offer HTTP/1.1\r\nHost: 127.0.0.1\r\nExpect: 100-continue\r\nContent-Length: 99999999999\r\n\r\n");
            assertThat(http.read(false).text()).contains("256 KiB");
            assertThat(http.isClosedByServer()).isTrue();
        }
    }
}

package dev.teleopd.learning.policy.gr00t;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.learning.policy.PolicyException;
import dev.teleopd.learning.policy.PolicySettings;
import dev.teleopd.testing.StepClock;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a server that speaks ZMTP 3.0 by hand. The clock stands still, so no time-out can be the cause. */
class Gr00tSocketTest {
    private static final String GREETING = "\377" + "\0".repeat(8) + "\177\3\0NULL" + "\0".repeat(48);
    private static final String READY = "\4\31\5READY\13Socket-Type\0\0\0\3REP";

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "a message that never ends, 030000000000010000, 65536, 100",
        "empty frames, 0100, 0, 100000",
        "a length with its top bit set, 02800000003ff00000, 0, 1",
        "a length that is negative in 32 bits, 0280000000f0000000, 0, 1"
    })
    void noAnswerTakesMoreThanTheLimit(String kind, String header, int bytes, int frames) throws Exception {
        AtomicBoolean ended = new AtomicBoolean();
        try (ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            server.setSoTimeout(20_000);
            PolicySettings settings = new PolicySettings(
                    Gr00tProtocol::new, "tcp://127.0.0.1:" + server.getLocalPort(), Optional.empty(), 1, 30);
            CompletableFuture<String> outcome = CompletableFuture.supplyAsync(() -> {
                try (Gr00tSocket socket = new Gr00tSocket(settings, new StepClock(), ended::get)) {
                    return socket.call("ping", null, 1).toString();
                } catch (PolicyException e) {
                    return e.getMessage();
                }
            });
            try (Socket client = acceptRequest(server)) {
                answer(client.getOutputStream(), HexFormat.of().parseHex(header), bytes, frames);
                assertThat(outcome.get(20, TimeUnit.SECONDS)).as(kind).contains("more than 4 MiB for one answer");
            }
        } finally {
            ended.set(true);
        }
    }

    /**
     * JeroMQ now and then connects and never greets. Like libzmq, this server lets it speak first: a whole greeting would end
     * the handshake's timer, which is what makes it try again.
     */
    private static Socket acceptRequest(ServerSocket server) throws IOException {
        Socket client = server.accept();
        client.setSoTimeout(server.getSoTimeout());
        InputStream in = client.getInputStream();
        if (in.read() < 0) {
            client.close();
            return acceptRequest(server);
        }
        client.getOutputStream().write((GREETING + READY).getBytes(ISO_8859_1));
        StringBuilder heard = new StringBuilder();
        while (heard.indexOf("ping") < 0) {
            int next = in.read();
            assertThat(next).as("the request's next byte").isNotNegative();
            heard.append((char) next);
        }
        return client;
    }

    private static void answer(OutputStream out, byte[] header, int bytes, int frames) {
        try {
            out.write(new byte[] {1, 0});
            for (int frame = 0; frame < frames; frame++) {
                out.write(header);
                out.write(new byte[bytes]);
            }
        } catch (IOException hungUp) {
            // The client need not hear it all.
        }
    }
}

package dev.teleopd.learning.motion;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.support.Clock;
import dev.teleopd.support.Failure;
import dev.teleopd.support.RateLimit;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a motion's name, {@code list}, {@code reload} or {@code stop} in a datagram, and answers in one. */
public final class MotionPort implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MotionPort.class);
    static final int MAX_REQUEST_BYTES = 256;

    private final MotionLibrary library;
    private final Executor disk;
    private final DatagramSocket socket;
    /** Beyond it nothing is answered, so that a forged sender cannot be flooded through this port. */
    private final RateLimit rate;

    /** Reloading runs on {@code disk}, so that it never holds up a stop. */
    public MotionPort(InetSocketAddress address, MotionLibrary library, Executor disk, Clock clock) {
        this.library = library;
        this.disk = disk;
        this.rate = new RateLimit(clock, 20, 40);
        try {
            this.socket = new DatagramSocket(address);
        } catch (SocketException e) {
            throw new Failure(
                    "cannot listen for motions on " + address.getHostString() + " UDP port " + address.getPort() + ": "
                            + Text.reason(e) + "; stop what uses the port, or change motions.udp_port",
                    e);
        }
        Threads.create("motion-port", this::run).start();
    }

    public int port() {
        return socket.getLocalPort();
    }

    @Override
    public void close() {
        socket.close();
    }

    private void run() {
        byte[] buffer = new byte[MAX_REQUEST_BYTES];
        while (!socket.isClosed()) {
            DatagramPacket request = new DatagramPacket(buffer, buffer.length);
            try {
                socket.receive(request);
                String text = text(buffer, request.getLength());
                boolean inRate = rate.tryAcquire();
                // No flood keeps a stop out; but stops with nothing to stop must not displace the operator's commands.
                if (inRate || (text.equalsIgnoreCase("stop") && library.isArmed())) {
                    CompletableFuture<String> answer = execute(text);
                    if (inRate) {
                        // Not on the thread that answers, which may be control's.
                        var unused = answer.thenAcceptAsync(reply -> send(reply, request.getSocketAddress()), disk);
                    }
                }
            } catch (IOException | RejectedExecutionException e) {
                LOG.debug("A datagram was lost: {}", Text.reason(e));
            }
        }
    }

    static String text(byte[] datagram, int length) {
        return new String(datagram, 0, length, UTF_8)
                .replaceAll("[\\uFEFF\\x00]", "")
                .strip();
    }

    CompletableFuture<String> execute(String text) {
        CompletableFuture<String> answer = new CompletableFuture<>();
        switch (text.toLowerCase(Locale.ROOT)) {
            case "list" -> answer.complete(String.join("\n", library.names()));
            case "stop" -> library.stop(answer::complete);
            case "reload" -> disk.execute(() -> answer.complete(reload()));
            default -> library.play(text, answer::complete);
        }
        return answer;
    }

    private String reload() {
        List<String> problems = library.reload();
        return Stream.concat(
                        Stream.of("Reloaded: " + String.join(", ", library.names())),
                        problems.stream().limit(10))
                .collect(Collectors.joining("\n"));
    }

    private void send(String reply, SocketAddress to) {
        byte[] bytes = (reply + "\n").getBytes(UTF_8);
        try {
            socket.send(new DatagramPacket(bytes, bytes.length, to));
        } catch (IOException e) {
            LOG.debug("An answer was lost: {}", Text.reason(e));
        }
    }
}

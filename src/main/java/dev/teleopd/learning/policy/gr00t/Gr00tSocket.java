package dev.teleopd.learning.policy.gr00t;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.policy.MessagePackTrees;
import dev.teleopd.learning.policy.PolicyException;
import dev.teleopd.learning.policy.PolicySettings;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/** Requests and their answers. One thread owns it. */
final class Gr00tSocket implements AutoCloseable {
    /** JeroMQ now and then connects and never greets. It tries again only after this time, by default 30 s. */
    private static final int HANDSHAKE_MILLIS = 750;

    private static final long POLL_NANOS = 2_000_000;
    private static final long MAX_CLOSE_MILLIS = 1000;

    private final PolicySettings settings;
    private final Clock clock;
    private final BooleanSupplier abandoned;
    private final ZContext context = new ZContext();
    private ZMQ.@Nullable Socket socket;
    private ReplySizeLimit sizeLimit = new ReplySizeLimit();

    Gr00tSocket(PolicySettings settings, Clock clock, BooleanSupplier abandoned) {
        this.clock = clock;
        this.abandoned = abandoned;
        this.settings = settings;
    }

    /** {@code data} becomes the endpoint's keyword arguments, so it is left out where there are none. */
    JsonNode call(String endpoint, @Nullable JsonNode data, double timeout) throws PolicyException {
        ObjectNode request = Json.object().put("endpoint", endpoint);
        if (data != null) {
            request.set("data", data);
        }
        settings.token().ifPresent(token -> request.put("api_token", token));
        byte[] bytes = exchange(MessagePackTrees.write(request), timeout);
        if (Arrays.equals(bytes, "ERROR".getBytes(UTF_8))) {
            throw new PolicyException("The policy server failed at " + endpoint + "; its log says why");
        }
        JsonNode reply;
        try {
            reply = MessagePackTrees.read(bytes);
        } catch (BadMessageException e) {
            throw new PolicyException("The policy server's answer to " + endpoint + " is refused: " + e.reason());
        }
        String error = reply.path("error").asText();
        if (error.startsWith("Unauthorized")) {
            throw new PolicyException("The policy server refuses the API token; set policy.token to the server's");
        }
        if (reply.has("error")) {
            throw new PolicyException("The policy server failed at " + endpoint + ": " + Text.oneLine(error, 300));
        }
        return reply;
    }

    /** JeroMQ gives up closing, for good, when it is interrupted; and an interrupt is what ends the owner's thread. */
    @Override
    public void close() {
        Thread closer = Threads.create("policy-close", context::close);
        closer.start();
        Threads.join(closer, MAX_CLOSE_MILLIS);
    }

    private byte[] exchange(byte[] request, double timeout) throws PolicyException {
        String failure;
        try {
            ZMQ.Socket open = connected();
            sizeLimit.clear();
            byte[] reply = open.send(request, ZMQ.DONTWAIT) ? receive(open, timeout) : null;
            if (sizeLimit.hasOverflowed()) {
                failure = "sends more than " + (ReplySizeLimit.MAX_BYTES >> 20) + " MiB for one answer";
            } else if (reply == null) {
                failure = "gave no answer within " + Text.number(timeout) + " s";
            } else if (open.hasReceiveMore()) {
                failure = "answers in several frames";
            } else {
                return reply;
            }
        } catch (ZMQException | IllegalArgumentException e) {
            failure = "cannot be reached (" + Text.reason(e) + ")";
        }
        // A socket that has missed its answer can never send again.
        if (socket != null) {
            socket.close();
            socket = null;
        }
        throw new PolicyException("The policy server at " + settings.address() + " " + failure);
    }

    /** JeroMQ times its own waits by the wall clock: a step back would leave a dead server unnoticed for as long. */
    private byte @Nullable [] receive(ZMQ.Socket open, double timeout) {
        double deadline = clock.seconds() + timeout;
        byte[] reply = open.recv(ZMQ.DONTWAIT);
        while (reply == null && clock.seconds() < deadline && !abandoned.getAsBoolean() && !sizeLimit.hasOverflowed()) {
            LockSupport.parkNanos(POLL_NANOS);
            reply = open.recv(ZMQ.DONTWAIT);
        }
        return reply;
    }

    private ZMQ.Socket connected() {
        if (socket == null) {
            socket = context.createSocket(SocketType.REQ);
            socket.setLinger(0);
            socket.setHandshakeIvl(HANDSHAKE_MILLIS);
            sizeLimit = new ReplySizeLimit();
            socket.setMsgAllocator(sizeLimit);
            socket.setIPv6(settings.address().contains("["));
            socket.connect(settings.address());
        }
        return socket;
    }
}

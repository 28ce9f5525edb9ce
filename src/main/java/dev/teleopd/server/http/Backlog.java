package dev.teleopd.server.http;

import io.netty.handler.codec.http.HttpResponseStatus;

/** Bounds the heap that large answers take while their clients do not read them. The network's thread owns it. */
final class Backlog {
    static final int MOST_BYTES = 64 << 20;

    /** The limits on connections and pipelining bound these, and a stop's answer must always pass. */
    private static final int SMALL_BYTES = 4096;

    private long bytes;

    /** The reply, or a refusal in its place. Whichever it is goes to {@link #release} once sent or given up. */
    Reply admit(Reply reply) {
        if (weight(reply) > 0 && bytes >= MOST_BYTES) {
            return Reply.text(
                            HttpResponseStatus.SERVICE_UNAVAILABLE,
                            (MOST_BYTES >> 20) + " MiB of answers are waiting for slow clients; try again")
                    .with("Retry-After", "10");
        }
        bytes += weight(reply);
        return reply;
    }

    void release(Reply reply) {
        bytes -= weight(reply);
    }

    /** A read-only body is shared or mapped, and costs nothing more for being sent. */
    private static int weight(Reply reply) {
        return reply.body().isReadOnly() || reply.body().remaining() <= SMALL_BYTES
                ? 0
                : reply.body().remaining();
    }
}

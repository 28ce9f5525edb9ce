package dev.teleopd.server.http;

import io.netty.handler.codec.http.HttpResponseStatus;

/** Bounds the heap that large answers take while their clients do not read them. The network's thread owns it. */
final class ResponseBufferLimit {
    static final int MAX_BYTES = 64 << 20;

    /** The limits on connections and pipelining bound these, and a stop's answer must always pass. */
    private static final int SMALL_BYTES = 4096;

    private long bytes;

    /** The reply, or a refusal in its place. Whichever it is goes to {@link #release} once sent or given up. */
    Response admit(Response reply) {
        if (heapBytes(reply) > 0 && bytes >= MAX_BYTES) {
            return Response.text(
                            HttpResponseStatus.SERVICE_UNAVAILABLE,
                            (MAX_BYTES >> 20) + " MiB of answers are waiting for slow clients; try again")
                    .with("Retry-After", "10");
        }
        bytes += heapBytes(reply);
        return reply;
    }

    void release(Response reply) {
        bytes -= heapBytes(reply);
    }

    /** A read-only body is shared or mapped, and costs nothing more for being sent. */
    private static int heapBytes(Response reply) {
        return reply.body().isReadOnly() || reply.body().remaining() <= SMALL_BYTES
                ? 0
                : reply.body().remaining();
    }
}

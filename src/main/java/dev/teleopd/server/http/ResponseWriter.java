package dev.teleopd.server.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Sends a body in parts, with a turn for the other connections after each. Netty's {@code ChunkedWriteHandler} keeps the thread
 * for as long as its reader keeps up, and an emergency stop would wait for a whole download.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A part that is never sent belongs to a server that is closing.
record ResponseWriter(
        ChannelHandlerContext context, ByteBuffer rest, Runnable progressed, CompletableFuture<Boolean> whole) {
    /** Each part has a deadline of its own, so a slow link must be able to take one in time. */
    private static final int PART_BYTES = 16 * 1024;

    /** Completes on the network's thread, with whether all was sent. */
    static CompletableFuture<Boolean> send(ChannelHandlerContext context, ByteBuffer body, Runnable progressed) {
        ResponseWriter writer = new ResponseWriter(context, body.slice(), progressed, new CompletableFuture<>());
        writer.sendPart();
        return writer.whole;
    }

    private void sendPart() {
        int length = Math.min(PART_BYTES, rest.remaining());
        ByteBuf part = Unpooled.wrappedBuffer(rest.slice(rest.position(), length));
        rest.position(rest.position() + length);
        context.writeAndFlush(rest.hasRemaining() ? new DefaultHttpContent(part) : new DefaultLastHttpContent(part))
                .addListener(sent -> {
                    if (sent.isSuccess()) {
                        progressed.run();
                    }
                    if (sent.isSuccess() && rest.hasRemaining()) {
                        // A scheduled task waits for the sockets to be polled; a plain one would not.
                        context.executor().schedule(this::sendPart, 0, TimeUnit.MILLISECONDS);
                    } else {
                        whole.complete(sent.isSuccess());
                    }
                });
    }
}

package dev.teleopd.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.teleopd.support.Text;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.ssl.SslHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection's requests and answers, in order, each within its deadline. */
@SuppressWarnings("FutureReturnValueIgnored") // Netty reports failures through the pipeline.
final class HttpConnection extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final Logger LOG = LoggerFactory.getLogger(HttpConnection.class);
    private static final int MAX_PIPELINED_REQUESTS = 16;

    private final RequestHandler handler;
    private final boolean needsTls;
    private final TrustedProxies proxies;
    private final ResponseBufferLimit bufferLimit;
    private final Duration timeout;
    private CompletableFuture<Void> lastAnswer = CompletableFuture.completedFuture(null);
    private int unanswered;
    private @Nullable Future<?> deadline;

    /** A client has {@code timeout} to send a whole request, and as long again to take each part of an answer. */
    HttpConnection(
            RequestHandler handler,
            boolean needsTls,
            TrustedProxies proxies,
            ResponseBufferLimit bufferLimit,
            Duration timeout) {
        this.bufferLimit = bufferLimit;
        this.handler = handler;
        this.needsTls = needsTls;
        this.proxies = proxies;
        this.timeout = timeout;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        restartDeadline(context);
        context.fireChannelActive();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        if (deadline != null) {
            deadline.cancel(false);
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest message) {
        boolean keepAlive = message.decoderResult().isSuccess() && HttpUtil.isKeepAlive(message);
        queue(context, () -> answer(context, message), message.method().equals(HttpMethod.HEAD), keepAlive);
    }

    /** The connection stays open while the rest is discarded: a client that is cut off never reads the reason. */
    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof BodyLimit.Exceeded) {
            queue(context, () -> CompletableFuture.completedFuture(BodyLimit.refusal()), false, true);
        }
    }

    /** Browsers break off the handshake until the certificate is accepted, so this is no news. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("Closed a connection: {}", Text.reason(cause));
        context.close();
    }

    private void queue(
            ChannelHandlerContext context,
            Supplier<CompletableFuture<Response>> reply,
            boolean head,
            boolean keepAlive) {
        if (++unanswered > MAX_PIPELINED_REQUESTS) {
            context.close();
            return;
        }
        restartDeadline(context);
        CompletableFuture<Response> admitted = reply.get().thenApplyAsync(bufferLimit::admit, context.executor());
        lastAnswer = lastAnswer
                .thenCombine(admitted, (done, ready) -> ready)
                .thenComposeAsync(ready -> write(context, ready, head, keepAlive), context.executor());
    }

    private CompletableFuture<Response> answer(ChannelHandlerContext context, FullHttpRequest message) {
        try {
            if (message.decoderResult().isFailure()) {
                throw new IllegalArgumentException(
                        Text.reason(message.decoderResult().cause()));
            }
            InetAddress peer = ((InetSocketAddress) context.channel().remoteAddress()).getAddress();
            Request received = new Request(
                    message.method(),
                    new QueryStringDecoder(message.uri()).path(),
                    message.headers(),
                    message.content().toString(UTF_8),
                    peer);
            Request request = proxies.unwrap(received);
            if (needsTls && context.pipeline().get(SslHandler.class) == null && !proxies.endedTls(received)) {
                return CompletableFuture.completedFuture(toHttps(request));
            }
            return handler.answer(request);
        } catch (IllegalArgumentException e) {
            return CompletableFuture.completedFuture(
                    Response.text(HttpResponseStatus.BAD_REQUEST, "The request is malformed: " + Text.reason(e)));
        }
    }

    /** For the operator who typed the address without its scheme. Behind a proxy, a redirection would go in circles. */
    private static Response toHttps(Request request) {
        if (request.isForwarded()) {
            return Response.text(
                    HttpResponseStatus.BAD_REQUEST,
                    "This port speaks HTTPS. A proxy may use HTTP if it is in server.trusted_proxies and sends X-Forwarded-Proto: https");
        }
        String host = request.header("Host");
        Response reply = Response.text(HttpResponseStatus.BAD_REQUEST, "This port speaks HTTPS");
        return host.matches("[\\w.:\\[\\]-]+")
                ? reply.withStatus(HttpResponseStatus.FOUND).with("Location", "https://" + host + "/")
                : reply;
    }

    private CompletableFuture<Void> write(
            ChannelHandlerContext context, Response reply, boolean head, boolean keepAlive) {
        HttpResponse start = reply.start();
        HttpUtil.setKeepAlive(start, keepAlive);
        boolean bodiless = head || reply.status().equals(HttpResponseStatus.NOT_MODIFIED);
        context.write(start, context.voidPromise());
        return ResponseWriter.send(
                        context, bodiless ? ByteBuffer.allocate(0) : reply.body(), () -> restartDeadline(context))
                .thenAccept(whole -> {
                    unanswered--;
                    bufferLimit.release(reply);
                    if (!keepAlive || !whole) {
                        context.close();
                    }
                });
    }

    private void restartDeadline(ChannelHandlerContext context) {
        if (deadline != null) {
            deadline.cancel(false);
        }
        deadline = context.executor().schedule(() -> expire(context), timeout.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void expire(ChannelHandlerContext context) {
        SslHandler tls = context.pipeline().get(SslHandler.class);
        if (unanswered == 0 && tls != null && tls.handshakeFuture().isSuccess()) {
            // Past the HTTP codec, which expects an answer only to a whole request.
            String reason = "No whole request came within " + timeout.toSeconds() + " s\n";
            requireNonNull(context.pipeline().context(HttpServerCodec.class))
                    .writeAndFlush(Unpooled.copiedBuffer(
                            "HTTP/1.1 408 Request Timeout\r\nConnection: close\r\nContent-Length: " + reason.length()
                                    + "\r\n\r\n" + reason,
                            UTF_8));
        }
        context.close();
    }
}

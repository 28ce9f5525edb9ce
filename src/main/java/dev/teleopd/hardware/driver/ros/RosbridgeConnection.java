package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.hardware.driver.FloodLimit;
import dev.teleopd.hardware.driver.ReconnectingClient;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Text;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.TooLongHttpContentException;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * One WebSocket connection to rosbridge, on its client's thread. rosbridge buffers without bound for a client that it
 * cannot reach, so pings measure how old its messages are, and a connection that lags is ended.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty reports failures through the pipeline.
abstract class RosbridgeConnection extends SimpleChannelInboundHandler<WebSocketFrame> {
    static final int SEND_BUFFER_BYTES = 32 * 1024;
    private static final int MAX_HANDSHAKE_BYTES = 16 * 1024;
    private static final double PROBES_PER_SECOND = 10;

    /**
     * What one kind of connection tolerates.
     *
     * @param timeout the longest round trip, in seconds
     * @param lagAdvice what to tell the operator when it is longer
     */
    record Options(int maxMebibytes, long tickMillis, double timeout, String lagAdvice) {
        int maxBytes() {
            return maxMebibytes << 20;
        }
    }

    final Clock clock;
    final Channel channel;
    private final Options options;
    private final LatencyProbe pings;
    private final RateTimer probes = new RateTimer(PROBES_PER_SECOND);

    RosbridgeConnection(Channel channel, Options options, Clock clock) {
        this.channel = channel;
        this.options = options;
        this.clock = clock;
        this.pings = new LatencyProbe(options.timeout());
    }

    /** The handshake is done. */
    abstract void opened();

    /** A text or binary message, which is released afterwards. */
    abstract void received(WebSocketFrame message);

    /** Called at the options' period while the connection is open. */
    void tick(double now) {
        if (pings.isOverdue(now)) {
            disconnectForLag();
        } else if (probes.take(now)) {
            probe(now);
        }
    }

    void probe(double now) {
        write(new PingWebSocketFrame(Unpooled.copyLong(pings.send(now))));
    }

    final void install(RosbridgeAddress address) {
        channel.pipeline()
                .addLast(
                        new HttpClientCodec(),
                        new HttpObjectAggregator(MAX_HANDSHAKE_BYTES),
                        new WebSocketClientProtocolHandler(WebSocketClientProtocolConfig.newBuilder()
                                // Only the path of this counts, since the header names the host.
                                .webSocketUri("ws://localhost" + address.path())
                                .customHeaders(new DefaultHttpHeaders().set("Host", address.toString()))
                                .generateOriginHeader(false)
                                .maxFramePayloadLength(options.maxBytes())
                                .dropPongFrames(false)
                                .withUTF8Validator(false)
                                .sendCloseFrame(null)
                                .build()),
                        new WebSocketFrameAggregator(options.maxBytes()),
                        new FloodLimit(clock, "lower the publishers' rates"),
                        this);
    }

    final void send(ObjectNode operation) {
        write(new TextWebSocketFrame(operation.toString()));
    }

    final void write(WebSocketFrame frame) {
        channel.writeAndFlush(frame, channel.voidPromise());
    }

    final void disconnectForLag() {
        ReconnectingClient.disconnect(
                channel, "lags by more than " + Math.round(1000 * options.timeout()) + " ms; " + options.lagAdvice());
    }

    @Override
    public final void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == WebSocketClientProtocolHandler.ClientHandshakeStateEvent.HANDSHAKE_COMPLETE) {
            opened();
            Future<?> ticks = context.executor()
                    .scheduleWithFixedDelay(
                            () -> tick(clock.seconds()), 0, options.tickMillis(), TimeUnit.MILLISECONDS);
            channel.closeFuture().addListener(closed -> ticks.cancel(false));
            // Netty would end the ticks after an exception, and tell nobody.
            ticks.addListener(ended -> {
                if (!ended.isCancelled()) {
                    exceptionCaught(context, ended.cause());
                }
            });
        }
    }

    @Override
    protected final void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
        if (!(frame instanceof PongWebSocketFrame)) {
            received(frame);
        } else if (frame.content().readableBytes() == Long.BYTES) {
            pings.answer(frame.content().readLong());
        }
    }

    @Override
    public final void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof WebSocketHandshakeException || cause instanceof TooLongHttpContentException) {
            String answer = cause instanceof WebSocketHandshakeException ? Text.reason(cause) : "it sends a web page";
            ReconnectingClient.disconnect(
                    channel, "does not answer as a WebSocket (" + answer + "); check the port and the path");
        } else if (cause instanceof TooLongFrameException
                || (cause instanceof CorruptedWebSocketFrameException corrupt
                        && corrupt.closeStatus().equals(WebSocketCloseStatus.MESSAGE_TOO_BIG))) {
            ReconnectingClient.disconnect(channel, "sent a message larger than " + options.maxMebibytes() + " MiB");
        } else {
            context.fireExceptionCaught(cause);
        }
    }
}

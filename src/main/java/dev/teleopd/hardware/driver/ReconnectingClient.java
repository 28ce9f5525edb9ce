package dev.teleopd.hardware.driver;

import dev.teleopd.support.Backoff;
import dev.teleopd.support.Text;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.timeout.ReadTimeoutException;
import io.netty.handler.timeout.ReadTimeoutHandler;
import io.netty.util.AttributeKey;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a TCP connection to a robot, on a thread of its own, and connects again when it ends. A peer that stops reading
 * loses its connection, with all that was on its way.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty reports failures through the pipeline.
public final class ReconnectingClient {
    /** One group: a name or an address in lower case. */
    public static final String HOST_PATTERN = "(\\[[0-9a-f:.]+]|[\\w.-]+)";

    private static final AttributeKey<String> CLOSE_REASON = AttributeKey.valueOf(ReconnectingClient.class, "ending");
    private static final int CONNECT_MILLIS = 2000;
    /** A robot that lost its power sends no reset, so a long silence is the only sign of a dead connection. */
    private static final int SILENCE_SECONDS = 3;

    private static final int CLOSE_TIMEOUT_MILLIS = 300;

    private final Bootstrap bootstrap;
    private final EventLoopGroup loop;
    /** Owned by the event loop. */
    private final Backoff backoff = new Backoff(200, 2000);

    private volatile @Nullable SocketChannel channel;
    private volatile boolean closed;

    /** {@code sendBufferBytes} may wait in the socket, and as many again before it. */
    public ReconnectingClient(String threadName, String host, int port, int sendBufferBytes) {
        loop = new MultiThreadIoEventLoopGroup(
                1, new DefaultThreadFactory(threadName, true), NioIoHandler.newFactory());
        bootstrap = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .remoteAddress(host, port)
                .option(ChannelOption.TCP_NODELAY, true)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
                .option(ChannelOption.SO_SNDBUF, sendBufferBytes)
                .option(ChannelOption.SO_LINGER, 0)
                .option(
                        ChannelOption.WRITE_BUFFER_WATER_MARK,
                        new WriteBufferWaterMark(sendBufferBytes, sendBufferBytes));
    }

    /**
     * Both callbacks run on the client's thread.
     *
     * @param handlers adds the handlers of each new connection
     * @param onLost gets what the peer did, such as "closed the connection"
     */
    public void start(Consumer<ChannelPipeline> handlers, Consumer<String> onLost) {
        bootstrap.handler(new ChannelInitializer<SocketChannel>() {
            @Override
            protected void initChannel(SocketChannel socket) {
                socket.pipeline().addLast(new ReadTimeoutHandler(SILENCE_SECONDS));
                handlers.accept(socket.pipeline());
                socket.pipeline().addLast(new ConnectionMonitor(onLost));
            }
        });
        loop.execute(() -> connect(onLost));
    }

    /** The peer makes sense, so the next loss is followed by a short wait. Call it on the client's thread. */
    public void succeeded() {
        backoff.reset();
    }

    public static void disconnect(Channel connection, String reason) {
        connection.attr(CLOSE_REASON).setIfAbsent(reason);
        connection.close();
    }

    /** {@code closeGracefully} runs on the client's thread if there is a connection, and has a moment to end it in order. */
    public void close(Consumer<SocketChannel> closeGracefully) {
        if (closed) {
            return;
        }
        closed = true;
        SocketChannel connection = channel;
        if (connection != null) {
            loop.execute(() -> closeGracefully.accept(connection));
            connection.closeFuture().awaitUninterruptibly(CLOSE_TIMEOUT_MILLIS);
        }
        loop.shutdownGracefully(0, CLOSE_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void connect(Consumer<String> onLost) {
        bootstrap.connect().addListener(result -> {
            if (!result.isSuccess()) {
                Throwable cause = result.cause();
                retry(
                        onLost,
                        "cannot be reached (" + Text.reason(Objects.requireNonNullElse(cause.getCause(), cause)) + ")");
            }
        });
    }

    private void retry(Consumer<String> onLost, String what) {
        if (!closed) {
            onLost.accept(what);
            loop.schedule(() -> connect(onLost), backoff.nextMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private final class ConnectionMonitor extends ChannelInboundHandlerAdapter {
        private final Consumer<String> onLost;

        ConnectionMonitor(Consumer<String> onLost) {
            this.onLost = onLost;
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            channel = (SocketChannel) context.channel();
        }

        @Override
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            if (!context.channel().isWritable()) {
                disconnect(context.channel(), "has stopped reading");
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            disconnect(
                    context.channel(),
                    cause instanceof ReadTimeoutException
                            ? "sent nothing for " + SILENCE_SECONDS + " s"
                            : "lost its connection (" + Text.reason(cause) + ")");
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            channel = null;
            retry(
                    onLost,
                    Objects.requireNonNullElse(
                            context.channel().attr(CLOSE_REASON).get(), "closed the connection"));
        }
    }
}

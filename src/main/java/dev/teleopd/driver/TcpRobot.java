package dev.teleopd.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.support.Backoff;
import dev.teleopd.support.BadMessage;
import dev.teleopd.support.Clock;
import dev.teleopd.support.RateLimit;
import dev.teleopd.support.Text;
import dev.teleopd.wire.LineProtocol;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.timeout.ReadTimeoutException;
import io.netty.handler.timeout.ReadTimeoutHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Speaks the line protocol to a robot that listens on TCP. Nothing is queued: without a connection commands are dropped,
 * and a robot that stops reading loses its connection, with all that was on its way.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty reports failures through the pipeline.
public final class TcpRobot extends CommandRobot {
    private static final Logger LOG = LoggerFactory.getLogger(TcpRobot.class);
    private static final int LONGEST_LINE = 64 * 1024;
    private static final int SEND_BUFFER_BYTES = 8 * 1024;
    private static final int CONNECT_MILLIS = 2000;
    /** A robot that lost its power sends no reset, so a long silence is the only sign of a dead connection. */
    private static final int SILENCE_SECONDS = 3;

    private static final int FLUSH_MILLIS = 300;

    private final String host;
    private final int port;
    private final EventLoopGroup loop =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("robot-tcp", true), NioIoHandler.newFactory());
    /** Owned by the event loop. */
    private final Backoff backoff = new Backoff(200, 2000);

    private String lastFault = "";
    private volatile @Nullable Channel channel;
    private volatile boolean closed;

    public TcpRobot(String host, int port) {
        this.host = host;
        this.port = port;
    }

    @Override
    public void start(RobotListener listener) {
        loop.execute(() -> connect(listener));
    }

    @Override
    void send(RobotCommand command) {
        Channel connection = channel;
        if (connection != null) {
            connection.writeAndFlush(
                    Unpooled.copiedBuffer(LineProtocol.write(command) + "\n", UTF_8), connection.voidPromise());
        }
    }

    @Override
    public void close() {
        closed = true;
        Channel connection = channel;
        if (connection != null) {
            // Say that we are done and let the robot hang up: closing with its states unread would reset the
            // connection, which can lose the last base stop.
            connection
                    .writeAndFlush(Unpooled.EMPTY_BUFFER)
                    .addListener(flushed -> ((SocketChannel) connection).shutdownOutput());
            connection.closeFuture().awaitUninterruptibly(FLUSH_MILLIS);
        }
        loop.shutdownGracefully(0, FLUSH_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void connect(RobotListener listener) {
        ChannelFuture attempt = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.TCP_NODELAY, true)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
                .option(ChannelOption.SO_SNDBUF, SEND_BUFFER_BYTES)
                .option(ChannelOption.SO_LINGER, 0)
                .option(
                        ChannelOption.WRITE_BUFFER_WATER_MARK,
                        new WriteBufferWaterMark(SEND_BUFFER_BYTES, SEND_BUFFER_BYTES))
                .handler(new ChannelInitializer<NioSocketChannel>() {
                    @Override
                    protected void initChannel(NioSocketChannel socket) {
                        socket.pipeline()
                                .addLast(
                                        new ReadTimeoutHandler(SILENCE_SECONDS),
                                        new LineBasedFrameDecoder(LONGEST_LINE, true, true),
                                        new Connection(listener));
                    }
                })
                .connect(host, port);
        attempt.addListener(result -> {
            if (!result.isSuccess()) {
                Throwable cause = result.cause();
                retry(
                        listener,
                        "cannot be reached (" + Text.reason(Objects.requireNonNullElse(cause.getCause(), cause)) + ")");
            }
        });
    }

    private void retry(RobotListener listener, String what) {
        if (!closed) {
            String fault = "The robot at " + host + ":" + port + " " + what;
            if (!fault.equals(lastFault)) {
                LOG.warn("{}; trying again", fault);
            }
            lastFault = fault;
            listener.onFault(fault);
            loop.schedule(() -> connect(listener), backoff.nextMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private final class Connection extends SimpleChannelInboundHandler<ByteBuf> {
        private final RobotListener listener;
        private final RateLimit complaints = new RateLimit(Clock.system(), 0.2, 3);
        private String ending = "closed the connection";

        Connection(RobotListener listener) {
            this.listener = listener;
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            LOG.info("Connected to the robot at {}:{}", host, port);
            channel = context.channel();
            lastFault = "";
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, ByteBuf line) {
            backoff.reset();
            try {
                LineProtocol.read(line.toString(UTF_8), listener);
            } catch (BadMessage e) {
                complain(e.reason());
            }
        }

        @Override
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            if (!context.channel().isWritable()) {
                hangUp(context, "has stopped reading");
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (cause instanceof TooLongFrameException) {
                complain("it is longer than 64 KiB");
            } else if (cause instanceof ReadTimeoutException) {
                hangUp(context, "sent nothing for " + SILENCE_SECONDS + " s");
            } else {
                hangUp(context, "lost its connection (" + Text.reason(cause) + ")");
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            channel = null;
            retry(listener, ending);
        }

        private void hangUp(ChannelHandlerContext context, String why) {
            if (context.channel().isOpen()) {
                ending = why;
                context.close();
            }
        }

        private void complain(String reason) {
            if (complaints.tryAcquire()) {
                listener.onMessage("Ignored a line from the robot: " + reason);
            }
        }
    }
}

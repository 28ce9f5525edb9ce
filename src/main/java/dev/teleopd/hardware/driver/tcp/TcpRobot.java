package dev.teleopd.hardware.driver.tcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.hardware.driver.CommandRobot;
import dev.teleopd.hardware.driver.FloodLimit;
import dev.teleopd.hardware.driver.ReconnectingClient;
import dev.teleopd.hardware.driver.RobotErrorReporter;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Clock;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.codec.TooLongFrameException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Speaks the line protocol to a robot that listens on TCP. Without a connection commands are dropped, not queued. */
@SuppressWarnings("FutureReturnValueIgnored") // Netty reports failures through the pipeline.
public final class TcpRobot extends CommandRobot {
    private static final Logger LOG = LoggerFactory.getLogger(TcpRobot.class);
    private static final int MAX_LINE_BYTES = 64 * 1024;
    private static final int SEND_BUFFER_BYTES = 8 * 1024;

    private final String address;
    private final ReconnectingClient client;
    private final boolean sideways;
    private final Clock clock;
    private volatile @Nullable Channel channel;
    private volatile boolean everDriven;

    public TcpRobot(String host, int port, boolean sideways, Clock clock) {
        this.sideways = sideways;
        this.clock = clock;
        this.address = host + ":" + port;
        this.client = new ReconnectingClient("robot-tcp", host, port, SEND_BUFFER_BYTES);
    }

    @Override
    public void start(RobotListener listener) {
        RobotErrorReporter errorReporter = new RobotErrorReporter(listener, clock);
        client.start(
                pipeline -> pipeline.addLast(
                        new LineBasedFrameDecoder(MAX_LINE_BYTES, true, true),
                        new FloodLimit(clock, "have it report less often"),
                        new Connection(listener, errorReporter)),
                what -> {
                    channel = null;
                    errorReporter.fault("The robot at " + address + " " + what);
                });
    }

    @Override
    protected void send(RobotCommand command) {
        Channel connection = channel;
        if (connection != null) {
            if (command instanceof RobotCommand.Base && !command.equals(RobotCommand.Base.ZERO)) {
                everDriven = true;
            }
            connection.writeAndFlush(
                    Unpooled.copiedBuffer(LineProtocol.write(command, sideways) + "\n", UTF_8),
                    connection.voidPromise());
        }
    }

    @Override
    public void close() {
        // Say that we are done and let the robot disconnect: closing with its states unread would reset the connection,
        // which can lose the last base stop.
        client.close(connection ->
                connection.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(flushed -> connection.shutdownOutput()));
    }

    private final class Connection extends SimpleChannelInboundHandler<ByteBuf> {
        private final RobotListener listener;
        private final RobotErrorReporter errorReporter;

        Connection(RobotListener listener, RobotErrorReporter errorReporter) {
            this.listener = listener;
            this.errorReporter = errorReporter;
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            LOG.info("Connected to the robot at {}", address);
            channel = context.channel();
            // A stop may have been lost with the last connection.
            if (everDriven) {
                send(RobotCommand.Base.ZERO);
            }
            errorReporter.clearFault();
            context.fireChannelActive();
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, ByteBuf line) {
            client.succeeded();
            try {
                LineProtocol.read(line.toString(UTF_8), listener);
            } catch (BadMessageException e) {
                warn(e.reason());
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (cause instanceof TooLongFrameException) {
                warn("it is longer than 64 KiB");
            } else {
                context.fireExceptionCaught(cause);
            }
        }

        private void warn(String reason) {
            errorReporter.warn("Ignored a line from the robot: " + reason);
        }
    }
}

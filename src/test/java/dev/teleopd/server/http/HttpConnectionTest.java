package dev.teleopd.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.testing.Await;
import dev.teleopd.testing.Loopback;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What large answers and slow readers may cost the others. */
class HttpConnectionTest implements RequestHandler {
    private static final int LARGE = 16 << 20;

    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final ByteBuffer large = ByteBuffer.allocate(LARGE);
    private final List<RawHttp> clients = new ArrayList<>();
    private final AtomicLong written = new AtomicLong();
    private final AtomicInteger asked = new AtomicInteger();
    private volatile Runnable onLarge = () -> {};
    private int port;

    @Override
    public CompletableFuture<Response> handle(Request request) {
        asked.incrementAndGet();
        if (request.path().equals("/written")) {
            return CompletableFuture.completedFuture(Response.text(HttpResponseStatus.OK, "" + written.get()));
        }
        onLarge.run();
        ByteBuffer body = request.path().equals("/shared") ? large.asReadOnlyBuffer() : large;
        return CompletableFuture.completedFuture(Response.of(HttpResponseStatus.OK, "video/mp4", body));
    }

    @BeforeEach
    void start() {
        ResponseBufferLimit bufferLimit = new ResponseBufferLimit();
        Channel server = Loopback.listen(
                loop,
                socket -> socket.pipeline()
                        .addLast(
                                new HttpServerCodec(),
                                new BodyLimit(),
                                new Counter(),
                                new HttpConnection(
                                        this,
                                        false,
                                        new TrustedProxies(List.of()),
                                        bufferLimit,
                                        Duration.ofMinutes(1))));
        port = ((InetSocketAddress) server.localAddress()).getPort();
    }

    @AfterEach
    void stop() throws IOException {
        for (RawHttp client : clients) {
            client.close();
        }
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
    }

    @Test
    void answersThatNobodyReadsAreBoundedAndTheirRoomComesBack() throws IOException {
        RawHttp deaf = connect();
        deaf.send("GET /own HTTP/1.1\r\n\r\n".repeat(ResponseBufferLimit.MAX_BYTES / LARGE));
        Await.until("the requests", () -> asked.get() == ResponseBufferLimit.MAX_BYTES / LARGE);
        RawHttp other = connect();
        assertThat(other.request("GET /own", "").text()).contains("64 MiB of answers are waiting");
        assertThat(other.request("GET /written", "").status()).isEqualTo(200);
        assertThat(other.request("GET /shared", "").body()).isEqualTo(large);
        deaf.close();
        Await.until("room", () -> status(other, "HEAD /own") == 200);
    }

    @Test
    void aRequestThatArrivesDuringADownloadIsServedWithinAFewParts() throws IOException {
        RawHttp urgent = connect();
        urgent.request("GET /written", "");
        onLarge = () -> {
            try {
                urgent.send("GET /written HTTP/1.1\r\n\r\n");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
        assertThat(connect().request("GET /shared", "").body()).isEqualTo(large);
        assertThat(Long.parseLong(urgent.read(false).text().strip())).isLessThan(100_000);
    }

    @Test
    void theBodyOfAHeadIsNotTouched() throws IOException {
        RawHttp client = connect();
        assertThat(client.request("HEAD /own", "").headers()).containsEntry("Content-Length", "" + LARGE);
        assertThat(client.request("GET /written", "").text()).isEqualTo("0\n");
    }

    @Test
    void theRefusalOfALargeBodyTakesItsTurn() throws IOException {
        RawHttp client = connect();
        client.send("GET /own HTTP/1.1\r\n\r\nPOST /own HTTP/1.1\r\nContent-Length: 9999999\r\n\r\n");
        assertThat(client.read(false).body()).isEqualTo(large);
        assertThat(client.read(false).status()).isEqualTo(413);
    }

    @Test
    void aBodyInTinyChunksHoldsOnToNoReceiveBuffer() {
        EmbeddedChannel channel = new EmbeddedChannel(new HttpServerCodec(), new BodyLimit());
        channel.writeInbound(Unpooled.copiedBuffer("POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n", UTF_8));
        for (int chunk = 0; chunk < 3; chunk++) {
            ByteBuf received = Unpooled.copiedBuffer("1;" + "x".repeat(4000) + "\r\n" + chunk + "\r\n", UTF_8);
            channel.writeInbound(received);
            assertThat(received.refCnt()).isZero();
        }
        channel.writeInbound(Unpooled.copiedBuffer("0\r\n\r\n", UTF_8));
        assertThat(channel.<FullHttpRequest>readInbound().content().toString(UTF_8))
                .isEqualTo("012");
    }

    private RawHttp connect() throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(256 * 1024);
        socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        clients.add(new RawHttp(socket));
        return clients.get(clients.size() - 1);
    }

    private static int status(RawHttp client, String line) {
        try {
            return client.request(line, "").status();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private final class Counter extends ChannelOutboundHandlerAdapter {
        @Override
        public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) throws Exception {
            if (message instanceof HttpContent part) {
                written.addAndGet(part.content().readableBytes());
            }
            super.write(context, message, promise);
        }
    }
}

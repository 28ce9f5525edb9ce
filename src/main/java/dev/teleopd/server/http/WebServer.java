package dev.teleopd.server.http;

import dev.teleopd.learning.dataset.edit.DatasetAccess;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.OptionalSslHandler;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** The HTTPS listener. One thread serves the network, and one reads files. */
public final class WebServer implements AutoCloseable {
    /** For a request to arrive whole, and for an idle connection. */
    public static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(10);

    private static final int MAX_WAITING_FILES = 512;

    private final EventLoopGroup loop;
    private final ExecutorService files = worker("web-files");
    private final ExecutorService episodeWorker = worker("web-episodes");
    private final ConnectionLimit connections = new ConnectionLimit();
    private final ResponseBufferLimit bufferLimit = new ResponseBufferLimit();
    private final int port;
    private volatile Optional<EpisodeRoutes> episodes = Optional.empty();

    public WebServer(
            InetSocketAddress address,
            TlsIdentity identity,
            Authenticator authenticator,
            TrustedProxies proxies,
            Backend backend,
            Optional<Path> staticDirectory,
            Duration timeout) {
        this(
                address,
                Optional.of(identity.sslContext()),
                proxies,
                server -> new Routes(authenticator, backend, staticDirectory, server.files, () -> server.episodes),
                timeout);
    }

    private WebServer(
            InetSocketAddress address,
            Optional<SslContext> tls,
            TrustedProxies proxies,
            Function<WebServer, RequestHandler> routes,
            Duration timeout) {
        RequestHandler handler = routes.apply(this);
        loop = new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("web", true), NioIoHandler.newFactory());
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel socket) {
                        InetAddress peer = socket.remoteAddress().getAddress();
                        connections.admit(socket, peer, proxies.trusts(peer));
                        tls.ifPresent(context -> socket.pipeline().addLast(new OptionalSslHandler(context)));
                        socket.pipeline()
                                .addLast(
                                        new HttpServerCodec(),
                                        new BodyLimit(),
                                        new HttpConnection(handler, tls.isPresent(), proxies, bufferLimit, timeout));
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            close();
            throw new Failure(
                    "cannot listen on " + address.getHostString() + " port " + address.getPort() + ": "
                            + Text.reason(bound.cause())
                            + "; stop what uses the port, or choose another --port"
                            + (tls.isPresent() ? " or --bind" : ""),
                    bound.cause());
        }
        port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
    }

    /** Only the page of episodes, over plain HTTP on loopback, under {@code /SECRET/}. */
    public static WebServer local(int port, String secret) {
        return new WebServer(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port),
                Optional.empty(),
                new TrustedProxies(List.of()),
                server -> new DatasetViewHandler("/" + secret, () -> server.episodes),
                REQUEST_TIMEOUT);
    }

    /** Serves the page of a dataset's episodes from now on. */
    public void showEpisodes(DatasetAccess dataset) {
        episodes = Optional.of(new EpisodeRoutes(dataset, episodeWorker));
    }

    public int port() {
        return port;
    }

    @Override
    public void close() {
        files.shutdownNow();
        episodeWorker.shutdownNow();
        // Shutting down closes the sockets first, and would lose an answer that waits its turn.
        if (!loop.isShuttingDown()) {
            loop.submit(() -> {}).awaitUninterruptibly(100);
        }
        loop.shutdownGracefully(0, 200, TimeUnit.MILLISECONDS).awaitUninterruptibly(300);
    }

    private static ExecutorService worker(String name) {
        return new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(MAX_WAITING_FILES),
                body -> Threads.create(name, body));
    }
}

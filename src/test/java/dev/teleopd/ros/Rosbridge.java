package dev.teleopd.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import dev.teleopd.support.BadMessage;
import dev.teleopd.support.Json;
import dev.teleopd.support.RosbridgeAddress;
import dev.teleopd.testing.Loopback;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A stand-in for rosbridge 2.1 and the ROS graph behind it, with the real one's habits: a refusal reaches only its log,
 * a subscription suits only the publishers that were there before it, a client's operations wait in a queue that is
 * dropped when it leaves, and CBOR beyond the size limit is not sent. All of it runs on one thread.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class Rosbridge implements AutoCloseable {
    private static final int MAX_MESSAGE_SIZE = 10_000_000;
    private static final CBORMapper CBOR = new CBORMapper();

    enum Qos {
        RELIABLE,
        BEST_EFFORT,
        RETAINED
    }

    private record Subscription(Qos qos, boolean cbor) {}

    final Queue<String> refusals = new ConcurrentLinkedQueue<>();
    /** Every operation that was handled. */
    final Queue<JsonNode> transcript = new ConcurrentLinkedQueue<>();

    volatile boolean offersCbor = true;
    volatile boolean loopsBack = true;
    /** How long an operation waits in its client's queue. */
    volatile long delayMillis;

    private final EventLoopGroup loop =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("rosbridge", true), NioIoHandler.newFactory());
    private final Channel server;
    private final List<Client> clients = new CopyOnWriteArrayList<>();
    private final Map<String, String> types = new HashMap<>();
    private final Map<String, Qos> publishers = new HashMap<>();
    private final Map<String, JsonNode> retained = new HashMap<>();
    private final Map<String, Consumer<JsonNode>> nodes = new HashMap<>();

    Rosbridge() {
        server = Loopback.listen(
                loop,
                socket -> socket.pipeline()
                        .addLast(
                                new HttpServerCodec(),
                                new HttpObjectAggregator(8192),
                                new WebSocketServerProtocolHandler("/"),
                                new Client(socket)));
    }

    RosbridgeAddress address() {
        return new RosbridgeAddress("127.0.0.1", ((InetSocketAddress) server.localAddress()).getPort(), "/");
    }

    /** A node of the robot starts to publish. */
    void addPublisher(String topic, String type, Qos qos) {
        run(() -> {
            establish(topic, type);
            publishers.put(topic, qos);
        });
    }

    /** A node of the robot subscribes. */
    void addSubscriber(String topic, String type, Consumer<JsonNode> node) {
        run(() -> {
            establish(topic, type);
            nodes.put(topic, node);
        });
    }

    void publish(String topic, JsonNode message) {
        run(() -> {
            Definitions.check(types.get(topic), message);
            if (publishers.get(topic) == Qos.RETAINED) {
                retained.put(topic, message);
            }
            clients.forEach(client -> client.deliver(topic, message));
        });
    }

    /** Past all checks, to every client. */
    void sendText(String text) {
        eachConnection(channel -> channel.writeAndFlush(new TextWebSocketFrame(text)));
    }

    void dropConnections() {
        eachConnection(channel -> channel.close());
    }

    void eachConnection(Consumer<Channel> action) {
        run(() -> clients.forEach(client -> action.accept(client.channel)));
    }

    boolean isSubscribed(String topic) {
        return loop.submit(() -> clients.stream().anyMatch(client -> client.subscriptions.containsKey(topic)))
                .syncUninterruptibly()
                .getNow();
    }

    List<JsonNode> operations(String op, String topic) {
        return transcript.stream()
                .filter(operation -> operation.path("op").asText().equals(op)
                        && operation.path("topic").asText().equals(topic))
                .toList();
    }

    List<JsonNode> published(String topic) {
        return operations("publish", topic).stream()
                .map(operation -> operation.get("msg"))
                .toList();
    }

    void run(Runnable action) {
        if (loop.next().inEventLoop()) {
            action.run();
        } else {
            loop.submit(action).syncUninterruptibly();
        }
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
    }

    private void establish(String topic, String type) {
        if (!topic.matches("(/[A-Za-z_]\\w*)+")) {
            throw new IllegalArgumentException("invalid topic name " + topic);
        }
        String known = types.putIfAbsent(topic, Definitions.resolve(type));
        if (known != null && !known.equals(Definitions.resolve(type))) {
            throw new IllegalArgumentException(topic + " is " + known + ", not " + type);
        }
    }

    private final class Client extends SimpleChannelInboundHandler<TextWebSocketFrame> {
        private final Channel channel;
        private final Map<String, Subscription> subscriptions = new HashMap<>();
        private final Set<String> advertised = new HashSet<>();
        private int largestMessage = MAX_MESSAGE_SIZE;

        Client(Channel channel) {
            this.channel = channel;
            clients.add(this);
            channel.closeFuture().addListener(closed -> clients.remove(this));
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, TextWebSocketFrame frame) {
            String text = frame.text();
            loop.schedule(
                    () -> {
                        try {
                            if (channel.isActive()) {
                                handle(Json.parse(text));
                            }
                        } catch (BadMessage | RuntimeException e) {
                            refusals.add(e.getMessage() + " in " + text);
                        }
                    },
                    delayMillis,
                    TimeUnit.MILLISECONDS);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            context.close();
        }

        private void handle(JsonNode operation) {
            Definitions.check("string", operation.path("topic"));
            String topic = operation.get("topic").asText();
            switch (operation.path("op").asText()) {
                case "advertise" -> {
                    establish(topic, operation.path("type").asText());
                    advertised.add(topic);
                }
                case "publish" -> forward(topic, operation.path("msg"));
                case "subscribe" -> subscribe(topic, operation);
                case "unsubscribe" -> subscriptions.remove(topic);
                default -> throw new IllegalArgumentException("unknown operation");
            }
            transcript.add(operation);
        }

        /** Stricter than the real one, which would advertise a known topic on the spot and lose the first messages. */
        private void forward(String topic, JsonNode message) {
            if (!advertised.contains(topic)) {
                throw new IllegalArgumentException("not advertised");
            }
            Definitions.check(types.get(topic), message);
            nodes.getOrDefault(topic, unheard -> {}).accept(message);
            if (loopsBack) {
                clients.forEach(client -> client.deliver(topic, message));
            }
        }

        private void subscribe(String topic, JsonNode operation) {
            Stream.of("throttle_rate", "queue_length", "fragment_size")
                    .filter(operation::has)
                    .forEach(field -> Definitions.check("int32", operation.get(field)));
            largestMessage = operation.path("fragment_size").asInt(largestMessage);
            if (operation.has("type")) {
                establish(topic, operation.get("type").asText());
            } else if (!types.containsKey(topic)) {
                throw new IllegalArgumentException("cannot infer the type of an absent topic");
            }
            boolean cbor = offersCbor && operation.path("compression").asText().equals("cbor");
            subscriptions.putIfAbsent(topic, new Subscription(publishers.getOrDefault(topic, Qos.RELIABLE), cbor));
            if (subscriptions.get(topic).qos() == Qos.RETAINED && retained.containsKey(topic)) {
                deliver(topic, retained.get(topic));
            }
        }

        private void deliver(String topic, JsonNode message) {
            Subscription subscription = subscriptions.get(topic);
            if (subscription == null || subscription.qos() != publishers.getOrDefault(topic, Qos.RELIABLE)) {
                return;
            }
            ObjectNode operation =
                    Json.object().put("op", "publish").put("topic", topic).set("msg", message);
            try {
                byte[] bytes = subscription.cbor()
                        ? CBOR.writeValueAsBytes(operation)
                        : operation.toString().getBytes(UTF_8);
                if (bytes.length > largestMessage) {
                    refusals.add(topic + " is too large to send");
                } else {
                    ByteBuf content = Unpooled.wrappedBuffer(bytes);
                    channel.writeAndFlush(
                            subscription.cbor() ? new BinaryWebSocketFrame(content) : new TextWebSocketFrame(content));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}

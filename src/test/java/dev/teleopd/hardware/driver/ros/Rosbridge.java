package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A stand-in for rosbridge 2.1 and the ROS graph behind it, with the real one's habits: a refusal reaches only its log,
 * a subscription suits only the publishers that were there before it, a client's operations wait in a queue that is
 * dropped when it leaves, CBOR beyond the size limit is not sent, what is not finite is written bare, and a topic's
 * second client gets only one retained message. All of it runs on one thread.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Rosbridge implements AutoCloseable {
    private static final int MAX_MESSAGE_SIZE = 10_000_000;
    private static final CBORMapper CBOR = new CBORMapper();
    private static final ObjectWriter JSON = new ObjectMapper().writer().without(JsonWriteFeature.WRITE_NAN_AS_STRINGS);
    /** What fits one UDP datagram. */
    private static final int MAX_BEST_EFFORT_BYTES = 65_000;

    enum Qos {
        RELIABLE,
        BEST_EFFORT,
        RETAINED
    }

    private record Subscription(Qos qos, boolean cbor) {}

    final Queue<String> refusals = new ConcurrentLinkedQueue<>();
    /** Every operation that was handled. */
    final Queue<JsonNode> transcript = new ConcurrentLinkedQueue<>();

    /** The spellings of topics to which some other client has subscribed. */
    final Set<String> sharedTopics = ConcurrentHashMap.newKeySet();
    /** The nodes' Boolean parameters, as {@code /node/name}. */
    public final Map<String, Boolean> parameters = new ConcurrentHashMap<>();

    /** As later versions: it obeys {@code qos}, and else subscribes best-effort, which loses large messages. */
    volatile boolean newer;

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
    private final Map<String, List<JsonNode>> retained = new HashMap<>();
    private final Map<String, Consumer<JsonNode>> nodes = new HashMap<>();

    public Rosbridge() {
        server = Loopback.listen(
                loop,
                socket -> socket.pipeline()
                        .addLast(
                                new HttpServerCodec(),
                                new HttpObjectAggregator(8192),
                                new WebSocketServerProtocolHandler("/"),
                                new Client(socket)));
    }

    public RosbridgeAddress address() {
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

    /** On a retained topic, each message is that of another publisher. */
    void publish(String topic, JsonNode message) {
        run(() -> {
            Definitions.check(types.get(topic), message);
            if (publishers.get(topic) == Qos.RETAINED) {
                retained.computeIfAbsent(topic, first -> new ArrayList<>()).add(message);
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
                        } catch (BadMessageException | RuntimeException e) {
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
            if (operation.path("op").asText().equals("call_service")) {
                getParameter(operation);
                return;
            }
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

        private void getParameter(JsonNode call) {
            String node = call.get("service").asText().replaceFirst("get_parameters$", "");
            ObjectNode response = Json.object().put("op", "service_response").set("id", call.get("id"));
            if (parameters.keySet().stream().anyMatch(name -> name.startsWith(node))) {
                Boolean value = parameters.get(node + call.at("/args/names/0").asText());
                ArrayNode values =
                        response.put("result", true).putObject("values").putArray("values");
                if (value != null) {
                    values.addObject().put("type", 1).put("bool_value", value);
                }
            } else {
                response.put("result", false).put("values", "Service does not exist");
            }
            channel.writeAndFlush(new TextWebSocketFrame(response.toString()));
        }

        private void subscribe(String spelling, JsonNode operation) {
            String topic = spelling.startsWith("/") ? spelling : "/" + spelling;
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
            Qos qos = choose(publishers.getOrDefault(topic, Qos.RELIABLE), operation.path("qos"));
            subscriptions.putIfAbsent(spelling, new Subscription(qos, cbor));
            if (subscriptions.get(spelling).qos() == Qos.RETAINED) {
                retained.getOrDefault(topic, List.of()).stream()
                        .limit(sharedTopics.contains(spelling) ? 1 : Long.MAX_VALUE)
                        .forEach(message -> deliver(topic, spelling, message));
            }
        }

        private Qos choose(Qos offered, JsonNode asked) {
            if (newer && asked.path("reliability").asText().equals("reliable")) {
                return asked.path("durability").asText().equals("transient_local") ? Qos.RETAINED : Qos.RELIABLE;
            }
            return newer && offered != Qos.RETAINED ? Qos.BEST_EFFORT : offered;
        }

        private void deliver(String topic, JsonNode message) {
            deliver(topic, topic, message);
            deliver(topic, topic.substring(1), message);
        }

        private void deliver(String topic, String spelling, JsonNode message) {
            Subscription subscription = subscriptions.get(spelling);
            Qos offered = publishers.getOrDefault(topic, Qos.RELIABLE);
            if (subscription == null || (subscription.qos() != offered && subscription.qos() != Qos.BEST_EFFORT)) {
                return;
            }
            ObjectNode operation =
                    Json.object().put("op", "publish").put("topic", spelling).set("msg", message);
            try {
                byte[] bytes =
                        subscription.cbor() ? CBOR.writeValueAsBytes(operation) : JSON.writeValueAsBytes(operation);
                if (newer && subscription.qos() == Qos.BEST_EFFORT && bytes.length > MAX_BEST_EFFORT_BYTES) {
                    return;
                }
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

package dev.teleopd.learning.policy.gr00t;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.learning.PolicyProtocolContractTest;
import dev.teleopd.support.Threads;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;
import org.msgpack.value.Value;
import org.msgpack.value.ValueFactory;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/** A policy server on a real socket. It packs and unpacks with none of the client's code. */
public final class StandInServer implements PolicyProtocolContractTest.Server {
    /** The generations of GR00T, which differ in their encoding and keys. */
    public enum Version {
        N1_5,
        N1_6,
        N1_7
    }

    final List<String> endpoints = new CopyOnWriteArrayList<>();
    volatile Map<String, Value> observation = Map.of();
    volatile List<String> cameras = List.of("head");
    volatile String token;
    volatile long delayMillis;
    volatile Value tool;
    /** Sent instead of an action. */
    volatile byte[] rubbish;

    private final Version version;
    private final ZContext context = new ZContext();
    private final ZMQ.Socket socket = context.createSocket(SocketType.REP);
    private final Thread thread = Threads.create("stand-in", this::run);
    private final int port;
    private volatile boolean closed;

    public StandInServer(Version version, int port) {
        this.version = version;
        this.tool = steps("<f4", 0.4, 0.3, 1, 1, 0, 0, 0, 1, 0);
        socket.setReceiveTimeOut(20);
        socket.bind("tcp://127.0.0.1:" + (port == 0 ? "*" : port));
        this.port = URI.create(socket.getLastEndpoint()).getPort();
        thread.start();
    }

    @Override
    public int port() {
        return port;
    }

    /** Sixteen times the same row. */
    Value steps(String type, double... row) {
        ByteBuffer data = ByteBuffer.allocate(16 * row.length * (type.equals("<f4") ? 4 : 8))
                .order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; data.hasRemaining(); i++) {
            data = type.equals("<f4")
                    ? data.putFloat((float) row[i % row.length])
                    : data.putDouble(row[i % row.length]);
        }
        if (version == Version.N1_7) {
            return ValueFactory.newMap(
                    binary("nd"),
                    value(true),
                    binary("type"),
                    value(type),
                    binary("kind"),
                    binary(type.equals("|O") ? "O" : ""),
                    binary("shape"),
                    value(List.of(1, 16, row.length)),
                    binary("data"),
                    ValueFactory.newBinary(data.array()));
        }
        String header = "%-117s\n"
                .formatted(
                        "{'descr': '%s', 'fortran_order': False, 'shape': (1, 16, %d), }".formatted(type, row.length));
        byte[] start =
                ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(StandardCharsets.ISO_8859_1);
        return value(Map.of(
                "__ndarray_class__",
                true,
                "as_npy",
                ValueFactory.newBinary(ByteBuffer.allocate(start.length + data.capacity())
                        .put(start)
                        .put(data.array())
                        .array())));
    }

    /** The type and the shape of an array that it was sent, if that is in this version's encoding. */
    String describe(String key) {
        Map<Value, Value> array = observation.get(key).asMapValue().map();
        if (version == Version.N1_7) {
            return array.get(binary("type")) + " "
                    + array.get(binary("shape")).toJson().replaceAll("[\\[\\]]", "");
        }
        String file = new String(array.get(value("as_npy")).asBinaryValue().asByteArray(), StandardCharsets.ISO_8859_1);
        assertThat((file.indexOf('\n', 10) + 1) % 64).isZero();
        return file.replaceFirst("(?s).*?'descr': '(.*?)'.*?\\((.*?),?\\).*", "$1 $2")
                .replace(", ", ",");
    }

    @Override
    public void close() {
        closed = true;
        Threads.join(thread, 5000);
    }

    private void run() {
        try (context) {
            while (!closed) {
                byte[] request = socket.recv();
                if (request != null) {
                    socket.send(answer(MessagePack.newDefaultUnpacker(request)
                            .unpackValue()
                            .asMapValue()
                            .map()));
                }
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private byte[] answer(Map<Value, Value> request) throws IOException, InterruptedException {
        String endpoint = request.get(value("endpoint")).toString();
        endpoints.add(endpoint);
        if (token != null && !value(token).equals(request.get(value("api_token")))) {
            return pack(Map.of("error", "Unauthorized: Invalid API token"));
        }
        return switch (endpoint) {
            case "get_modality_config" ->
                pack(Map.of(
                        "video", config("video", cameras, List.of(-5, 0)),
                        "state", config("state", List.of("left_tool", "joints"), List.of(0)),
                        "language", config("", List.of("annotation.human.task_description", "sub_task"), List.of(0)),
                        "action",
                                config(
                                        "action",
                                        List.of("left_tool"),
                                        IntStream.range(0, 16).boxed().toList())));
            case "get_action" -> act(request.get(value("data")).asMapValue().map());
            case "reset" -> pack(version == Version.N1_5 ? Map.of("error", "Unknown endpoint") : Map.of());
            default -> pack(Map.of("status", "ok"));
        };
    }

    private byte[] act(Map<Value, Value> data) throws IOException, InterruptedException {
        Map<String, Value> flat = new HashMap<>();
        if (version == Version.N1_5) {
            data.forEach((key, value) -> flat.put(key.toString(), value));
        } else {
            data.get(value("observation"))
                    .asMapValue()
                    .map()
                    .forEach((modality, keys) -> keys.asMapValue()
                            .map()
                            .forEach((key, value) -> flat.put((modality + "." + key).replace("language.", ""), value)));
        }
        observation = flat;
        Thread.sleep(delayMillis);
        return rubbish != null
                ? rubbish
                : pack(
                        version == Version.N1_5
                                ? Map.of("action.left_tool", tool)
                                : List.of(Map.of("left_tool", tool), Map.of()));
    }

    Value config(String modality, List<String> keys, List<Integer> steps) {
        boolean prefixed = version == Version.N1_5 && !modality.isEmpty();
        Value fields = value(Map.of(
                "modality_keys",
                keys.stream().map(key -> prefixed ? modality + "." + key : key).toList(),
                "delta_indices",
                steps));
        return value(Map.of(
                version == Version.N1_7 ? "__ModalityConfig__" : "__ModalityConfig_class__",
                true,
                "as_json",
                version == Version.N1_5 ? fields.toJson() : fields));
    }

    static byte[] pack(Object plain) throws IOException {
        try (MessageBufferPacker packer = MessagePack.newDefaultBufferPacker()) {
            packer.packValue(value(plain));
            return packer.toByteArray();
        }
    }

    private static Value binary(String text) {
        return ValueFactory.newBinary(text.getBytes(UTF_8));
    }

    private static Value value(Object plain) {
        if (plain instanceof Map<?, ?> map) {
            return ValueFactory.newMap(map.entrySet().stream()
                    .flatMap(entry -> Stream.of(value(entry.getKey()), value(entry.getValue())))
                    .toArray(Value[]::new));
        }
        if (plain instanceof List<?> list) {
            return ValueFactory.newArray(list.stream().map(StandInServer::value).toList());
        }
        if (plain instanceof Integer number) {
            return ValueFactory.newInteger(number);
        }
        if (plain instanceof Boolean flag) {
            return ValueFactory.newBoolean(flag);
        }
        return plain instanceof String text ? ValueFactory.newString(text) : (Value) plain;
    }
}

package dev.teleopd.learning.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import dev.teleopd.support.BadMessageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessagePackException;
import org.msgpack.core.MessagePacker;
import org.msgpack.core.MessageUnpacker;

/** MessagePack to and from trees. Binary keys become text, and nothing is allocated on the word of a header. */
public final class MessagePackTrees {
    private static final int MAX_DEPTH = 16;
    private static final int MAX_VALUES = 100_000;
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** A value in a tree that writes itself. */
    public interface Packable {
        void writeTo(MessagePacker packer) throws IOException;
    }

    private final MessageUnpacker unpacker;
    private final int size;
    private int values;

    private MessagePackTrees(byte[] bytes) {
        this.unpacker = MessagePack.newDefaultUnpacker(bytes);
        this.size = bytes.length;
    }

    public static JsonNode read(byte[] bytes) throws BadMessageException {
        MessagePackTrees reader = new MessagePackTrees(bytes);
        try {
            JsonNode value = reader.value(0);
            if (reader.unpacker.hasNext()) {
                throw new BadMessageException(
                        "it is not one MessagePack value; a server that sends pickles cannot be used");
            }
            return value;
        } catch (IOException | MessagePackException e) {
            throw new BadMessageException("it is not valid MessagePack");
        }
    }

    public static byte[] write(JsonNode tree) {
        try (MessageBufferPacker packer = MessagePack.newDefaultBufferPacker()) {
            write(tree, packer);
            return packer.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void write(JsonNode node, MessagePacker packer) throws IOException {
        if (node instanceof POJONode pojo) {
            ((Packable) pojo.getPojo()).writeTo(packer);
        } else if (node.isObject()) {
            packer.packMapHeader(node.size());
            for (Map.Entry<String, JsonNode> field : node.properties()) {
                write(field.getValue(), packer.packString(field.getKey()));
            }
        } else if (node.isArray()) {
            packer.packArrayHeader(node.size());
            for (JsonNode item : node) {
                write(item, packer);
            }
        } else if (node.isTextual()) {
            packer.packString(node.textValue());
        } else if (node.isBoolean()) {
            packer.packBoolean(node.booleanValue());
        } else if (node.isNumber()) {
            packer.packLong(node.longValue());
        } else {
            packer.packNil();
        }
    }

    private JsonNode value(int depth) throws IOException, BadMessageException {
        if (depth > MAX_DEPTH || ++values > MAX_VALUES) {
            throw new BadMessageException(
                    "it is nested deeper than " + MAX_DEPTH + " levels, or has more than " + MAX_VALUES + " values");
        }
        return switch (unpacker.getNextFormat().getValueType()) {
            case BOOLEAN -> NODES.booleanNode(unpacker.unpackBoolean());
            case INTEGER -> NODES.numberNode(unpacker.unpackBigInteger());
            case FLOAT -> NODES.numberNode(unpacker.unpackDouble());
            case STRING -> NODES.textNode(new String(payload(unpacker.unpackRawStringHeader()), UTF_8));
            case BINARY -> NODES.binaryNode(payload(unpacker.unpackBinaryHeader()));
            case ARRAY -> list(depth);
            case MAP -> map(depth);
            case NIL, EXTENSION -> {
                unpacker.skipValue();
                yield NODES.nullNode();
            }
        };
    }

    private JsonNode list(int depth) throws IOException, BadMessageException {
        ArrayNode list = NODES.arrayNode();
        for (int left = unpacker.unpackArrayHeader(); left > 0; left--) {
            list.add(value(depth + 1));
        }
        return list;
    }

    private JsonNode map(int depth) throws IOException, BadMessageException {
        ObjectNode map = NODES.objectNode();
        for (int left = unpacker.unpackMapHeader(); left > 0; left--) {
            map.set(text(value(depth + 1)), value(depth + 1));
        }
        return map;
    }

    public static String text(JsonNode node) {
        return node instanceof BinaryNode binary ? new String(binary.binaryValue(), UTF_8) : node.asText();
    }

    private byte[] payload(int length) throws IOException, BadMessageException {
        if (length > size - unpacker.getTotalReadBytes()) {
            throw new BadMessageException("it is cut short");
        }
        return unpacker.readPayload(length);
    }
}

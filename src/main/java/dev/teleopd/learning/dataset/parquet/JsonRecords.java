package dev.teleopd.learning.dataset.parquet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.FloatNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.teleopd.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** Turns Parquet's records into JSON objects. A null field is left out. */
final class JsonRecords extends RecordMaterializer<ObjectNode> {
    private final GroupConverter root;
    private ObjectNode current = Json.object();

    JsonRecords(MessageType columns) {
        root = struct(columns, row -> current = row);
    }

    @Override
    public ObjectNode getCurrentRecord() {
        return current;
    }

    @Override
    public GroupConverter getRootConverter() {
        return root;
    }

    private static Converter converter(Type type, Consumer<JsonNode> sink) {
        if (type.isPrimitive()) {
            return new Value(type, sink);
        }
        return Columns.isList(type) ? list(type.asGroupType(), sink) : struct(type.asGroupType(), sink::accept);
    }

    private static GroupConverter struct(GroupType type, Consumer<ObjectNode> sink) {
        Group<ObjectNode> struct = new Group<>(Json::object, sink);
        for (Type field : type.getFields()) {
            struct.children.add(converter(field, value -> struct.node.set(field.getName(), value)));
        }
        return struct;
    }

    /** Parquet wraps each item in a group of its own, which is empty where the item is null. */
    private static GroupConverter list(GroupType type, Consumer<JsonNode> sink) {
        Group<ArrayNode> list = new Group<>(JsonNodeFactory.instance::arrayNode, sink::accept);
        Group<JsonNode> item = new Group<>(NullNode::getInstance, value -> list.node.add(value));
        item.children.add(converter(type.getType(0).asGroupType().getType(0), value -> item.node = value));
        list.children.add(item);
        return list;
    }

    /** Starts each node empty, lets its children fill it, and hands it on. */
    private static final class Group<T extends JsonNode> extends GroupConverter {
        private final List<Converter> children = new ArrayList<>();
        private final Supplier<T> empty;
        private final Consumer<T> sink;
        private T node;

        Group(Supplier<T> empty, Consumer<T> sink) {
            this.empty = empty;
            this.sink = sink;
            this.node = empty.get();
        }

        @Override
        public Converter getConverter(int position) {
            return children.get(position);
        }

        @Override
        public void start() {
            node = empty.get();
        }

        @Override
        public void end() {
            sink.accept(node);
        }
    }

    private static final class Value extends PrimitiveConverter {
        private final Consumer<JsonNode> sink;
        private final boolean text;

        Value(Type type, Consumer<JsonNode> sink) {
            this.sink = sink;
            text = type.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.StringLogicalTypeAnnotation;
        }

        @Override
        public void addBinary(Binary value) {
            sink.accept(text ? TextNode.valueOf(value.toStringUsingUTF8()) : BinaryNode.valueOf(value.getBytes()));
        }

        @Override
        public void addBoolean(boolean value) {
            sink.accept(BooleanNode.valueOf(value));
        }

        @Override
        public void addDouble(double value) {
            sink.accept(DoubleNode.valueOf(value));
        }

        @Override
        public void addFloat(float value) {
            sink.accept(FloatNode.valueOf(value));
        }

        @Override
        public void addInt(int value) {
            sink.accept(IntNode.valueOf(value));
        }

        @Override
        public void addLong(long value) {
            sink.accept(LongNode.valueOf(value));
        }
    }
}

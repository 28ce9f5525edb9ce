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
    private final Struct root;

    JsonRecords(MessageType columns) {
        root = new Struct(columns, row -> {});
    }

    @Override
    public ObjectNode getCurrentRecord() {
        return root.object;
    }

    @Override
    public GroupConverter getRootConverter() {
        return root;
    }

    private static Converter converter(Type type, Consumer<JsonNode> sink) {
        if (type.isPrimitive()) {
            return new Value(type, sink);
        }
        return Columns.isList(type) ? new Items(type.asGroupType(), sink) : new Struct(type.asGroupType(), sink);
    }

    private static final class Struct extends GroupConverter {
        private final List<Converter> fields = new ArrayList<>();
        private final Consumer<JsonNode> sink;
        private ObjectNode object = Json.object();

        Struct(GroupType type, Consumer<JsonNode> sink) {
            this.sink = sink;
            for (Type field : type.getFields()) {
                fields.add(converter(field, value -> object.set(field.getName(), value)));
            }
        }

        @Override
        public Converter getConverter(int position) {
            return fields.get(position);
        }

        @Override
        public void start() {
            object = Json.object();
        }

        @Override
        public void end() {
            sink.accept(object);
        }
    }

    private static final class Items extends GroupConverter {
        private final Consumer<JsonNode> sink;
        private final GroupConverter repeated;
        private ArrayNode list = JsonNodeFactory.instance.arrayNode();
        private JsonNode item = NullNode.instance;

        Items(GroupType type, Consumer<JsonNode> sink) {
            this.sink = sink;
            Converter element = converter(type.getType(0).asGroupType().getType(0), value -> item = value);
            repeated = new GroupConverter() {
                @Override
                public Converter getConverter(int position) {
                    return element;
                }

                @Override
                public void start() {
                    item = NullNode.instance;
                }

                @Override
                public void end() {
                    list.add(item);
                }
            };
        }

        @Override
        public Converter getConverter(int position) {
            return repeated;
        }

        @Override
        public void start() {
            list = JsonNodeFactory.instance.arrayNode();
        }

        @Override
        public void end() {
            sink.accept(list);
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

package dev.teleopd.learning.dataset.parquet;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Writes a Parquet file row by row, in bounded memory. */
public final class TableWriter implements Closeable {
    private static final long ROW_GROUP_BYTES = 4 << 20;
    private static final int PAGE_BYTES = 128 << 10;

    private final ParquetWriter<JsonNode> writer;

    public TableWriter(Path file, List<Type> columns, Map<String, String> footer) throws IOException {
        Files.createDirectories(requireNonNull(file.getParent()));
        writer = new Builder(file, new Rows(new WriteSupport.WriteContext(new MessageType("schema", columns), footer)))
                .withConf(new PlainParquetConfiguration())
                .withWriteMode(ParquetFileWriter.Mode.CREATE)
                .withCodecFactory(new Codecs())
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .withDictionaryEncoding(false)
                .withSizeStatisticsEnabled(false)
                .withRowGroupSize(ROW_GROUP_BYTES)
                .withPageSize(PAGE_BYTES)
                .build();
    }

    /** A column that the row lacks is null. */
    public void add(JsonNode row) throws IOException {
        writer.write(row);
    }

    @Override
    public void close() throws IOException {
        try {
            writer.close();
        } catch (RuntimeException e) {
            // Parquet wraps a full disk in an exception of its own.
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
        }
    }

    private static final class Builder extends ParquetWriter.Builder<JsonNode, Builder> {
        private final Rows rows;

        Builder(Path file, Rows rows) {
            super(new LocalOutputFile(file));
            this.rows = rows;
        }

        @Override
        protected Builder self() {
            return this;
        }

        @Override
        @SuppressWarnings("deprecation") // Abstract, though never called.
        protected WriteSupport<JsonNode> getWriteSupport(Configuration unused) {
            return rows;
        }

        @Override
        protected WriteSupport<JsonNode> getWriteSupport(ParquetConfiguration unused) {
            return rows;
        }
    }

    private static final class Rows extends WriteSupport<JsonNode> {
        private final WriteContext context;
        private @Nullable RecordConsumer consumer;

        Rows(WriteContext context) {
            this.context = context;
        }

        @Override
        @SuppressWarnings("deprecation") // Abstract, though never called.
        public WriteContext init(Configuration unused) {
            return context;
        }

        @Override
        public WriteContext init(ParquetConfiguration unused) {
            return context;
        }

        @Override
        public void prepareForWrite(RecordConsumer next) {
            consumer = next;
        }

        @Override
        public void write(JsonNode row) {
            RecordConsumer out = requireNonNull(consumer);
            out.startMessage();
            fields(out, context.getSchema(), row);
            out.endMessage();
        }

        private static void fields(RecordConsumer out, GroupType type, JsonNode object) {
            for (int i = 0; i < type.getFieldCount(); i++) {
                field(out, type.getType(i), i, object.path(type.getFieldName(i)));
            }
        }

        private static void field(RecordConsumer out, Type type, int position, JsonNode value) {
            if (value.isNull() || value.isMissingNode()) {
                return;
            }
            out.startField(type.getName(), position);
            if (type.isPrimitive()) {
                primitive(out, type, value);
            } else {
                out.startGroup();
                if (!Columns.isList(type)) {
                    fields(out, type.asGroupType(), value);
                } else if (!value.isEmpty()) {
                    items(out, type.asGroupType().getType(0).asGroupType(), value);
                }
                out.endGroup();
            }
            out.endField(type.getName(), position);
        }

        private static void items(RecordConsumer out, GroupType repeated, JsonNode list) {
            out.startField(repeated.getName(), 0);
            for (JsonNode item : list) {
                out.startGroup();
                field(out, repeated.getType(0), 0, item);
                out.endGroup();
            }
            out.endField(repeated.getName(), 0);
        }

        private static void primitive(RecordConsumer out, Type type, JsonNode value) {
            switch (type.asPrimitiveType().getPrimitiveTypeName()) {
                case BOOLEAN -> out.addBoolean(value.booleanValue());
                case INT32 -> out.addInteger(value.intValue());
                case INT64 -> out.addLong(value.longValue());
                case FLOAT -> out.addFloat(value.floatValue());
                case DOUBLE -> out.addDouble(value.doubleValue());
                default ->
                    out.addBinary(
                            value instanceof BinaryNode bytes
                                    ? Binary.fromConstantByteArray(bytes.binaryValue())
                                    : Binary.fromString(value.asText()));
            }
        }
    }
}

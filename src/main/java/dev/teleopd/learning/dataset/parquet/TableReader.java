package dev.teleopd.learning.dataset.parquet;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.support.Text;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.statistics.LongStatistics;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads a Parquet file row by row, holding one row group at a time. */
public final class TableReader implements Closeable {
    private final Path file;
    private final ParquetFileReader reader;
    private final MessageType columns;
    private int nextGroup;
    private long leftInGroup;
    private @Nullable RecordReader<ObjectNode> records;

    public TableReader(Path file, Predicate<String> wantedColumns) throws IOException {
        this.file = file;
        if (!Files.isRegularFile(file)) {
            throw new IOException(file + " is missing");
        }
        try {
            reader = ParquetFileReader.open(
                    new LocalInputFile(file),
                    ParquetReadOptions.builder(new PlainParquetConfiguration())
                            .withCodecFactory(new Codecs())
                            .usePageChecksumVerification()
                            .build());
        } catch (RuntimeException e) {
            throw new IOException(file + " is not a whole Parquet file", e);
        }
        List<Type> wanted = new ArrayList<>(reader.getFileMetaData().getSchema().getFields());
        wanted.removeIf(column -> !wantedColumns.test(column.getName()));
        columns = new MessageType("schema", wanted);
        reader.setRequestedSchema(columns);
    }

    public List<Type> columns() {
        return columns.getFields();
    }

    public Map<String, String> footer() {
        return reader.getFileMetaData().getKeyValueMetaData();
    }

    public long rowCount() {
        return reader.getRecordCount();
    }

    /** Passes over the coming row groups in which an integer column stays below a value. */
    public void skipGroupsBelow(String column, long value) {
        List<BlockMetaData> groups = reader.getRowGroups();
        while (leftInGroup == 0
                && nextGroup < groups.size()
                && groups.get(nextGroup).getColumns().stream()
                        .anyMatch(chunk -> chunk.getPath().toDotString().equals(column)
                                && chunk.getStatistics() instanceof LongStatistics range
                                && range.hasNonNullValue()
                                && range.getMax() < value)) {
            nextGroup++;
        }
    }

    /** Null after the last row. */
    public @Nullable ObjectNode next() throws IOException {
        try {
            while (leftInGroup == 0) {
                if (nextGroup == reader.getRowGroups().size()) {
                    return null;
                }
                leftInGroup = reader.getRowGroups().get(nextGroup++).getRowCount();
                if (leftInGroup > 0) {
                    PageReadStore pages = reader.readRowGroup(nextGroup - 1);
                    records =
                            new ColumnIOFactory().getColumnIO(columns).getRecordReader(pages, new JsonRecords(columns));
                }
            }
            leftInGroup--;
            return requireNonNull(records).read();
        } catch (IOException | RuntimeException e) {
            throw new IOException(file + " is damaged: " + Text.reason(Objects.requireNonNullElse(e.getCause(), e)), e);
        }
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}

package dev.teleopd.learning.dataset.read;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.parquet.TableReader;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads episodes' rows. Going through them in order reads each file once, however many episodes share it. */
public final class FrameReader implements Closeable {
    @FunctionalInterface
    public interface Sink {
        void accept(ObjectNode row) throws IOException;
    }

    private final Dataset dataset;
    private final Predicate<String> wanted;
    private @Nullable TableReader table;
    private @Nullable ObjectNode ahead;
    private String file = "";
    private int lastRead = -1;

    public FrameReader(Dataset dataset, Predicate<String> wantedColumns) {
        this.dataset = dataset;
        this.wanted = wantedColumns.or(Feature.EPISODE_INDEX::equals);
    }

    Dataset dataset() {
        return dataset;
    }

    List<Type> columns(Episode episode) throws IOException {
        return tableOf(episode).columns();
    }

    /** Fails unless there are as many rows as the episode is long. */
    public void read(Episode episode, Sink sink) throws IOException {
        TableReader rows = tableOf(episode);
        lastRead = Integer.MAX_VALUE;
        rows.skipGroupsBelow(Feature.EPISODE_INDEX, episode.index());
        int count = 0;
        ObjectNode row = ahead == null ? rows.next() : ahead;
        for (; row != null && episodeOf(row) <= episode.index(); row = rows.next()) {
            if (episodeOf(row) == episode.index() && count++ < episode.length()) {
                sink.accept(row);
            }
        }
        ahead = row;
        lastRead = episode.index();
        if (count != episode.length()) {
            throw new IOException(
                    file + " has " + count + " rows of episode " + episode.index() + ", not " + episode.length());
        }
    }

    @Override
    public void close() throws IOException {
        TableReader open = table;
        table = null;
        ahead = null;
        lastRead = -1;
        if (open != null) {
            open.close();
        }
    }

    private TableReader tableOf(Episode episode) throws IOException {
        if (table == null || !file.equals(episode.location().dataFile()) || episode.index() <= lastRead) {
            close();
            file = episode.location().dataFile();
            table = new TableReader(DurableFiles.inside(dataset.root(), file), wanted);
        }
        return table;
    }

    private static long episodeOf(ObjectNode row) {
        return row.path(Feature.EPISODE_INDEX).asLong(-1);
    }
}

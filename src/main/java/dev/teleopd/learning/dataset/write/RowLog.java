package dev.teleopd.learning.dataset.write;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.RunningStats;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.support.Json;
import java.io.BufferedInputStream;
import java.io.DataInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The rows of an episode that is being recorded, as records of one size. Each also holds a few pixels of every camera,
 * so that the pictures' statistics need no decoding, even after a crash.
 */
final class RowLog {
    private static final int GRID = 8;
    private static final int PIXELS = GRID * GRID;
    private static final byte INTERVENTION = 2;
    private static final byte NO_INTERVENTION = 1;

    private final Schema schema;
    private final ByteBuffer record;

    RowLog(Schema schema) {
        this.schema = schema;
        int numbers = schema.stateNames().size()
                + schema.actionNames().size()
                + schema.cameras().size()
                + 1;
        record = ByteBuffer.allocate(numbers * Float.BYTES + schema.cameras().size() * PIXELS * 3 + 1);
    }

    /** Valid until the next call. {@code order} has each camera's position in the row and among the pictures. */
    byte[] encode(int frame, Row row, List<ByteBuffer> pictures, int[] order) {
        record.clear();
        for (float value : row.state()) {
            record.putFloat(value);
        }
        for (float value : row.action()) {
            record.putFloat(value);
        }
        for (int camera : order) {
            record.putFloat((float) row.cameraSeconds()[camera]);
        }
        record.putFloat((float) row.stateSeconds());
        for (int i = 0; i < pictures.size(); i++) {
            sample(frame, schema.cameras().get(i), pictures.get(order[i]).slice());
        }
        return record.put(row.intervention() ? INTERVENTION : NO_INTERVENTION).array();
    }

    /** How many whole records a file begins with. After a power loss it may end in zeros, which no record does. */
    int count(Path file) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            int count = 0;
            while (in.readNBytes(record.array(), 0, record.capacity()) == record.capacity()
                    && record.get(record.capacity() - 1) != 0) {
                count++;
            }
            return count;
        }
    }

    /** Reads the next record. Its pixels go to each camera's statistics, as red, green and blue from 0 to 1. */
    ObjectNode decode(DataInput in, List<RunningStats> colours) throws IOException {
        in.readFully(record.clear().array());
        ObjectNode row = Json.object();
        floats(row, Feature.STATE, schema.stateNames().size());
        floats(row, Feature.ACTION, schema.actionNames().size());
        floats(row, Feature.CAPTURE_TIME, schema.cameras().size() + 1);
        double[] rgb = new double[3];
        for (RunningStats running : colours) {
            for (int pixel = 0; pixel < PIXELS; pixel++) {
                // BT.601 with limited range, as the cameras' I420 is.
                double y = ((record.get() & 0xFF) - 16) / 219.0;
                double u = ((record.get() & 0xFF) - 128) / 224.0;
                double v = ((record.get() & 0xFF) - 128) / 224.0;
                rgb[0] = unit(y + 1.402 * v);
                rgb[1] = unit(y - 0.344136 * u - 0.714136 * v);
                rgb[2] = unit(y + 1.772 * u);
                running.add(rgb);
            }
        }
        return row.put(Feature.INTERVENTION, record.get() == INTERVENTION);
    }

    /** In lerobot a vector of one is a plain number. */
    private void floats(ObjectNode row, String key, int size) {
        if (size == 1) {
            row.put(key, record.getFloat());
            return;
        }
        ArrayNode list = row.putArray(key);
        for (int i = 0; i < size; i++) {
            list.add(record.getFloat());
        }
    }

    /** The grid shifts from frame to frame by irrational steps, so that it covers the picture evenly. */
    private void sample(int frame, Schema.Camera camera, ByteBuffer i420) {
        int luma = camera.width() * camera.height();
        double right = (0.5 + frame * 0.7548776662466927) % 1;
        double down = (0.5 + frame * 0.5698402909980532) % 1;
        for (int line = 0; line < GRID; line++) {
            int y = (int) ((line + down) / GRID * camera.height());
            for (int column = 0; column < GRID; column++) {
                int x = (int) ((column + right) / GRID * camera.width());
                int chroma = y / 2 * (camera.width() / 2) + x / 2;
                record.put(i420.get(y * camera.width() + x))
                        .put(i420.get(luma + chroma))
                        .put(i420.get(luma * 5 / 4 + chroma));
            }
        }
    }

    private static double unit(double value) {
        return Math.max(0, Math.min(1, value));
    }
}

package dev.teleopd.learning.dataset.format;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Counts values in bins of one width, a power of two that grows with their range. Wider bins are unions of narrower
 * ones, so a value can be taken out again exactly. A bin is at most 1/1500 of the range.
 */
public final class FeatureHistogram {
    private static final int BINS = 4096;
    private static final int FILLED_AFTER_WIDENING = BINS * 3 / 4;
    private static final int FLOAT_BITS = 24;

    private int[] counts = new int[BINS];
    private int exponent;
    private double first;
    private long total;

    public static FeatureHistogram[] array(int size) {
        return Stream.generate(FeatureHistogram::new).limit(size).toArray(FeatureHistogram[]::new);
    }

    public void add(double value) {
        if (total == 0) {
            exponent = Math.max(Math.getExponent(value), -40) - FLOAT_BITS;
            first = binOf(value) - BINS / 2.0;
        }
        double bin = binOf(value) - first;
        if (bin < 0 || bin >= BINS) {
            makeRoomFor(binOf(value));
            bin = binOf(value) - first;
        }
        counts[(int) bin]++;
        total++;
    }

    public void remove(double value) {
        double bin = binOf(value) - first;
        if (bin >= 0 && bin < BINS && counts[(int) bin] > 0) {
            counts[(int) bin]--;
            total--;
        }
    }

    /** Between the two nearest ranks, as NumPy has it. */
    double quantile(double share) {
        double rank = share * (total - 1);
        double below = valueAt((long) rank);
        return below + (rank % 1) * (valueAt((long) Math.ceil(rank)) - below);
    }

    /** Bins stay wide when the values that widened them are taken out. */
    public boolean isTooCoarseFor(double min, double max) {
        double finest = Math.scalb(Math.max(Math.abs(min), Math.abs(max)), 1 - FLOAT_BITS);
        return max > min && Math.scalb(1.0, exponent) > Math.max((max - min) / 1000, finest);
    }

    public void write(DataOutput out) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(BINS * Integer.BYTES);
        bytes.asIntBuffer().put(counts);
        out.writeInt(exponent);
        out.writeDouble(first);
        out.write(bytes.array());
    }

    public void read(DataInput in) throws IOException {
        byte[] bytes = new byte[BINS * Integer.BYTES];
        exponent = in.readInt();
        first = in.readDouble();
        in.readFully(bytes);
        ByteBuffer.wrap(bytes).asIntBuffer().get(counts);
        total = Arrays.stream(counts).asLongStream().sum();
    }

    private double binOf(double value) {
        return Math.floor(Math.scalb(value, -exponent));
    }

    private double valueAt(long rank) {
        long left = rank;
        for (int bin = 0; bin < BINS; left -= counts[bin++]) {
            if (left < counts[bin]) {
                return Math.scalb(first + bin + (double) left / counts[bin], exponent);
            }
        }
        return 0;
    }

    private void makeRoomFor(double newBin) {
        int lowest = 0;
        int highest = BINS - 1;
        while (counts[lowest] == 0) {
            lowest++;
        }
        while (counts[highest] == 0) {
            highest--;
        }
        double low = Math.min(newBin, first + lowest);
        double high = Math.max(newBin, first + highest);
        int shift = 0;
        for (; high - low >= FILLED_AFTER_WIDENING; shift++) {
            low = Math.floor(low / 2);
            high = Math.floor(high / 2);
        }
        double newFirst = low - Math.floor((BINS - (high - low)) / 2);
        double scale = Math.scalb(1.0, -shift);
        int[] wider = new int[BINS];
        for (int bin = lowest; bin <= highest; bin++) {
            wider[(int) (Math.floor((first + bin) * scale) - newFirst)] += counts[bin];
        }
        counts = wider;
        first = newFirst;
        exponent += shift;
    }
}

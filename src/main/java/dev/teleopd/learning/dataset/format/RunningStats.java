package dev.teleopd.learning.dataset.format;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Gathers a feature's statistics sample by sample, in constant memory. What is not finite is passed over. */
public final class RunningStats {
    private final FeatureHistogram[] histograms;
    private final long[] counts;
    private final double[] min;
    private final double[] max;
    private final double[] mean;
    private final double[] squares;

    public RunningStats(int size) {
        histograms = FeatureHistogram.array(size);
        counts = new long[size];
        min = new double[size];
        max = new double[size];
        mean = new double[size];
        squares = new double[size];
    }

    public void add(double[] sample) {
        for (int i = 0; i < Math.min(sample.length, counts.length); i++) {
            double value = sample[i];
            if (Double.isFinite(value)) {
                min[i] = counts[i] == 0 ? value : Math.min(min[i], value);
                max[i] = counts[i] == 0 ? value : Math.max(max[i], value);
                double offset = value - mean[i];
                mean[i] += offset / ++counts[i];
                squares[i] += offset * (value - mean[i]);
                histograms[i].add(value);
            }
        }
    }

    public FeatureStats stats(long frames) {
        double[] std = new double[counts.length];
        Arrays.setAll(std, i -> Math.sqrt(squares[i] / Math.max(1, counts[i])));
        Map<String, double[]> values = new LinkedHashMap<>();
        values.put("min", min.clone());
        values.put("max", max.clone());
        values.put("mean", mean.clone());
        values.put("std", std);
        return new FeatureStats(frames, values).withQuantiles(histograms);
    }
}

package dev.teleopd.learning.dataset.read;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.FeatureHistogram;
import dev.teleopd.learning.dataset.format.FeatureStats;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * Histograms of a whole dataset's floating-point features. Policies normalise by quantiles, and the mean of the
 * episodes' quantiles can be far from the dataset's.
 */
public final class DatasetQuantiles {
    private static final String CACHE = DurableFiles.TELEOPD_FOLDER + "/histograms-1";

    private final Map<String, FeatureHistogram[]> histograms = new TreeMap<>();

    public DatasetQuantiles(DatasetInfo info) {
        for (Feature feature : info.features()) {
            if (feature.isFloat()) {
                histograms.put(feature.key(), FeatureHistogram.array(feature.size()));
            }
        }
    }

    /** From the cache if that is of these very episodes, and else from all their frames. */
    public static DatasetQuantiles of(Dataset dataset) throws IOException {
        DatasetQuantiles cached = new DatasetQuantiles(dataset.info());
        try (DataInputStream in = new DataInputStream(new InflaterInputStream(
                new BufferedInputStream(Files.newInputStream(dataset.root().resolve(CACHE)))))) {
            if (in.readLong() == fingerprint(dataset)) {
                for (FeatureHistogram histogram : cached.all()) {
                    histogram.read(in);
                }
                // The checksum is tested at the end.
                if (in.read() < 0) {
                    return cached;
                }
            }
        } catch (IOException absentOrTorn) {
            // It is only a cache.
        }
        return count(dataset, dataset.episodes());
    }

    public static DatasetQuantiles count(Dataset dataset, List<Episode> episodes) throws IOException {
        DatasetQuantiles counted = new DatasetQuantiles(dataset.info());
        counted.add(dataset, episodes);
        return counted;
    }

    public void add(JsonNode row) {
        each(row, FeatureHistogram::add);
    }

    public void add(Dataset dataset, List<Episode> episodes) throws IOException {
        each(dataset, episodes, FeatureHistogram::add);
    }

    /** Those of the dataset's episodes that are kept. This object must not be used afterwards. */
    public DatasetQuantiles without(Dataset dataset, List<Episode> removed, List<Episode> kept) throws IOException {
        Map<String, FeatureStats> pooled = FeatureStats.ofAll(kept);
        boolean tooCoarse = histograms.entrySet().stream().anyMatch(entry -> {
            FeatureStats stats = pooled.get(entry.getKey());
            return stats == null
                    || IntStream.range(0, Math.min(stats.size(), entry.getValue().length))
                            .anyMatch(
                                    i -> entry.getValue()[i].isTooCoarseFor(stats.get("min")[i], stats.get("max")[i]));
        });
        if (!tooCoarse) {
            try {
                each(dataset, removed, FeatureHistogram::remove);
                return this;
            } catch (IOException damaged) {
                // That may be why it is deleted.
            }
        }
        return count(dataset, kept);
    }

    public Map<String, FeatureStats> statsOf(List<Episode> episodes) {
        Map<String, FeatureStats> pooled = FeatureStats.ofAll(episodes);
        histograms.forEach((key, counted) -> pooled.computeIfPresent(
                key, (same, stats) -> stats.size() == counted.length ? stats.withQuantiles(counted) : stats));
        return pooled;
    }

    public void cache(Dataset dataset) {
        Deflater quick = new Deflater(Deflater.BEST_SPEED);
        try (DataOutputStream out = new DataOutputStream(
                new DeflaterOutputStream(Files.newOutputStream(dataset.root().resolve(CACHE)), quick, 1 << 16))) {
            out.writeLong(fingerprint(dataset));
            for (FeatureHistogram histogram : all()) {
                histogram.write(out);
            }
        } catch (IOException e) {
            // The next start counts again.
        } finally {
            quick.end();
        }
    }

    private List<FeatureHistogram> all() {
        return histograms.values().stream().flatMap(Arrays::stream).toList();
    }

    private void each(Dataset dataset, List<Episode> episodes, ObjDoubleConsumer<FeatureHistogram> action)
            throws IOException {
        try (FrameReader frames = new FrameReader(dataset, histograms::containsKey)) {
            for (Episode episode : episodes) {
                frames.read(episode, row -> each(row, action));
            }
        }
    }

    private void each(JsonNode row, ObjDoubleConsumer<FeatureHistogram> action) {
        histograms.forEach((key, dimensions) -> {
            double[] values = Feature.numbers(row.path(key));
            for (int i = 0; i < Math.min(values.length, dimensions.length); i++) {
                if (Double.isFinite(values[i])) {
                    action.accept(dimensions[i], values[i]);
                }
            }
        });
    }

    private static long fingerprint(Dataset dataset) {
        return dataset.episodes().stream().mapToLong(Episode::fingerprint).sum();
    }
}

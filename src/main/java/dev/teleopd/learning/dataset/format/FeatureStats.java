package dev.teleopd.learning.dataset.format;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.support.Json;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The statistics of one feature, in lerobot's terms: for each name, one number a dimension.
 *
 * @param values {@code min}, {@code max}, {@code mean}, {@code std}, and the quantiles where they are known
 */
public record FeatureStats(long count, Map<String, double[]> values) {
    public static final List<String> MOMENTS = List.of("min", "max", "mean", "std");
    static final List<String> QUANTILES = List.of("q01", "q10", "q50", "q90", "q99");

    /** Empty unless the moments are there, and of one size. */
    static Optional<FeatureStats> parse(Function<String, JsonNode> byName) {
        Map<String, double[]> values = new LinkedHashMap<>();
        int size = Feature.numbers(byName.apply("mean")).length;
        for (String name : Stream.concat(MOMENTS.stream(), QUANTILES.stream()).toList()) {
            JsonNode cell = byName.apply(name);
            double[] numbers = Feature.numbers(cell);
            if (cell.isArray() && numbers.length == size) {
                values.put(name, numbers);
            }
        }
        long count = byName.apply("count").path(0).asLong(1);
        return values.keySet().containsAll(MOMENTS) ? Optional.of(new FeatureStats(count, values)) : Optional.empty();
    }

    /** By feature, as {@code stats.json} has them. */
    public static Map<String, FeatureStats> parseAll(JsonNode byFeature) {
        Map<String, FeatureStats> stats = new LinkedHashMap<>();
        byFeature.forEachEntry((key, json) -> parse(json::path).ifPresent(found -> stats.put(key, found)));
        return stats;
    }

    /** Of all parts together. The moments are exact; the quantiles are weighted means, as lerobot's are. */
    static FeatureStats pool(List<FeatureStats> parts) {
        long count = parts.stream().mapToLong(FeatureStats::count).sum();
        Map<String, double[]> pooled = new LinkedHashMap<>();
        for (String name : parts.get(0).values.keySet()) {
            if (!parts.stream().allMatch(part -> part.values.containsKey(name))) {
                continue;
            }
            double[] result = name.equals("min") || name.equals("max")
                    ? parts.get(0).get(name).clone()
                    : new double[parts.get(0).size()];
            for (FeatureStats part : parts) {
                double weight = (double) part.count / Math.max(1, count);
                double[] own = part.get(name);
                for (int i = 0; i < Math.min(result.length, own.length); i++) {
                    result[i] = switch (name) {
                        case "min" -> Math.min(result[i], own[i]);
                        case "max" -> Math.max(result[i], own[i]);
                        case "std" -> {
                            double offset = part.get("mean")[i] - requireNonNull(pooled.get("mean"))[i];
                            yield result[i] + weight * (own[i] * own[i] + offset * offset);
                        }
                        default -> result[i] + weight * own[i];
                    };
                }
            }
            pooled.put(
                    name,
                    name.equals("std") ? Arrays.stream(result).map(Math::sqrt).toArray() : result);
        }
        return new FeatureStats(count, pooled);
    }

    /** By feature, of those that every episode has. */
    public static Map<String, FeatureStats> ofAll(List<Episode> episodes) {
        Map<String, FeatureStats> pooled = new LinkedHashMap<>();
        for (String key :
                episodes.isEmpty() ? Set.<String>of() : episodes.get(0).stats().keySet()) {
            List<FeatureStats> parts = episodes.stream()
                    .map(episode -> episode.stats().get(key))
                    .filter(Objects::nonNull)
                    .toList();
            if (parts.size() == episodes.size()) {
                pooled.put(key, pool(parts));
            }
        }
        return pooled;
    }

    public static ObjectNode toJson(Map<String, FeatureStats> byFeature, DatasetInfo info) {
        ObjectNode json = Json.object();
        byFeature.forEach((key, stats) -> info.feature(key).ifPresent(feature -> json.set(key, stats.toJson(feature))));
        return json;
    }

    public double[] get(String name) {
        return requireNonNull(values.get(name));
    }

    public int size() {
        return get("mean").length;
    }

    public FeatureStats withQuantiles(FeatureHistogram[] histograms) {
        Map<String, double[]> next = new LinkedHashMap<>(values);
        for (String name : QUANTILES) {
            double share = Integer.parseInt(name.substring(1)) / 100.0;
            double[] quantiles = new double[size()];
            Arrays.setAll(
                    quantiles, i -> Math.max(get("min")[i], Math.min(get("max")[i], histograms[i].quantile(share))));
            next.put(name, quantiles);
        }
        return new FeatureStats(count, next);
    }

    /** How deep the lists of each statistic are nested, and how long. */
    List<Integer> shape(Feature feature) {
        if (feature.isPicture()) {
            return List.of(size(), 1, 1);
        }
        return feature.size() == size() && !feature.shape().isEmpty() ? feature.shape() : List.of(size());
    }

    ObjectNode toJson(Feature feature) {
        ObjectNode json = Json.object();
        values.forEach((name, numbers) ->
                nest(json.putArray(name), Arrays.stream(numbers).iterator(), shape(feature)));
        json.putArray("count").add(count);
        return json;
    }

    private static void nest(ArrayNode into, PrimitiveIterator.OfDouble numbers, List<Integer> shape) {
        for (int i = 0; i < shape.get(0); i++) {
            if (shape.size() == 1) {
                into.add(numbers.nextDouble());
            } else {
                nest(into.addArray(), numbers, shape.subList(1, shape.size()));
            }
        }
    }
}

package dev.teleopd.learning.dataset.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.learning.dataset.Recordings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class StatisticsTest {
    @Property(tries = 60, seed = "1")
    void pooledPartsAndHistogramsAgreeWithTheSortedValues(@ForAll long seed) {
        Random random = new Random(seed);
        double scale = Math.pow(10, random.nextInt(-6, 7));
        double offset = random.nextBoolean() ? 0 : scale * random.nextGaussian() * 100;
        List<FeatureStats> parts = new ArrayList<>();
        DoubleStream.Builder all = DoubleStream.builder();
        FeatureHistogram histogram = new FeatureHistogram();
        for (int part = random.nextInt(1, 5); part > 0; part--) {
            double centre = offset + scale * random.nextInt(-3, 4);
            double[] values = random.doubles(random.nextInt(1, 300))
                    .map(x -> (float) (centre + scale * x * x * x))
                    .toArray();
            RunningStats running = new RunningStats(1);
            for (double value : values) {
                running.add(new double[] {value});
                all.add(value);
                histogram.add(value);
                histogram.add(values[0]);
                histogram.remove(values[0]);
            }
            parts.add(running.stats(values.length));
        }
        double[] sorted = all.build().sorted().toArray();
        double range = sorted[sorted.length - 1] - sorted[0];
        double mean = Arrays.stream(sorted).average().orElseThrow();
        FeatureStats pooled = FeatureStats.pool(parts).withQuantiles(new FeatureHistogram[] {histogram});

        assertThat(pooled.get("min")[0]).isEqualTo(sorted[0]);
        assertThat(pooled.get("mean")[0]).isCloseTo(mean, within(scale * 1e-9));
        assertThat(pooled.get("std")[0])
                .isCloseTo(
                        Math.sqrt(Arrays.stream(sorted)
                                .map(x -> (x - mean) * (x - mean))
                                .average()
                                .orElseThrow()),
                        within(scale * 1e-9));
        for (String name : FeatureStats.QUANTILES) {
            double rank = Integer.parseInt(name.substring(1)) / 100.0 * (sorted.length - 1);
            double exact = sorted[(int) rank] + rank % 1 * (sorted[(int) Math.ceil(rank)] - sorted[(int) rank]);
            assertThat(pooled.get(name)[0]).isCloseTo(exact, within(range / 1500));
        }
    }

    @Test
    void namesSplitIntoOrderedGroups() {
        assertThat(DimensionGroup.of(Recordings.SCHEMA.stateNames()))
                .extracting(group -> group.name() + " " + group.start() + "-" + group.end() + " " + group.isPose())
                .containsExactly(
                        "left_tool 0-9 true",
                        "left_gripper 9-10 false",
                        "base_position 10-13 false",
                        "joints 13-14 false");
        assertThat(DimensionGroup.of(List.of("a.x", "waist", "a.y")))
                .extracting(DimensionGroup::name)
                .containsExactly("a", "waist", "a_2");
    }
}

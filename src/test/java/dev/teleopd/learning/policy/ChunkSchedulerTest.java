package dev.teleopd.learning.policy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ChunkSchedulerTest {
    @Test
    void theLowWaterMarkFollowsTheInferenceTime() {
        ChunkScheduler scheduler = new ChunkScheduler();
        scheduler.answeredIn(0.2);
        assertThat(scheduler.isDue(0.3)).isTrue();
        assertThat(scheduler.isDue(0.4)).isFalse();
        for (int i = 0; i < 20; i++) {
            scheduler.answeredIn(0.02);
        }
        assertThat(scheduler.isDue(0.15)).isFalse();
    }
}

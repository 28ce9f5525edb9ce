package dev.teleopd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.ChannelFuzz;
import dev.teleopd.geometry.UrdfFuzz;
import dev.teleopd.hardware.camera.MjpegFuzz;
import dev.teleopd.hardware.driver.ros.RosImageFuzz;
import dev.teleopd.hardware.driver.ros.RosbridgeFuzz;
import dev.teleopd.hardware.driver.tcp.LineFuzz;
import dev.teleopd.learning.motion.ClipFuzz;
import dev.teleopd.learning.motion.UdpFuzz;
import dev.teleopd.learning.policy.gr00t.PolicyFuzz;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the targets of {@code scripts/fuzz} in working order. What they once found is among their seeds. */
class FuzzTargetsTest {
    @ParameterizedTest
    @ValueSource(
            classes = {
                ChannelFuzz.class,
                LineFuzz.class,
                MjpegFuzz.class,
                RosbridgeFuzz.class,
                RosImageFuzz.class,
                PolicyFuzz.class,
                UrdfFuzz.class,
                ClipFuzz.class,
                UdpFuzz.class
            })
    void eachSeedIsTakenOrRefused(Class<?> target) throws ReflectiveOperationException {
        List<?> seeds = (List<?>) target.getMethod("seeds").invoke(null);
        assertThat(seeds).isNotEmpty();
        for (Object seed : seeds) {
            try {
                target.getMethod("fuzzerTestOneInput", byte[].class).invoke(null, seed);
            } catch (java.lang.reflect.InvocationTargetException e) {
                throw new AssertionError(e.getCause() + " for " + new String((byte[]) seed, UTF_8), e.getCause());
            }
        }
    }
}

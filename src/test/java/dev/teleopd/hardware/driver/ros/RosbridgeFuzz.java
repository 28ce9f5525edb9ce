package dev.teleopd.hardware.driver.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.app.config.Settings;
import dev.teleopd.geometry.Pose;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import dev.teleopd.testing.FuzzSeeds;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lines of rosbridge's measurements. */
public final class RosbridgeFuzz {
    private static final Settings ASTRA = Profiles.settings("ws://robot", "astra");

    private RosbridgeFuzz() {}

    public static List<byte[]> seeds() {
        return FuzzSeeds.of(Stream.of(
                        RosMessages.publish(
                                "/tf",
                                Published.transforms(List.of(
                                        Published.transform("base_link", "a", Pose.IDENTITY, 1),
                                        Published.transform("a", "link_lee_teleop", Pose.IDENTITY, 1),
                                        Published.transform("a", "link_ree_teleop", Pose.IDENTITY, 1)))),
                        RosMessages.publish("/odom", Published.odometry(Pose.IDENTITY, 1, 1, 1)),
                        RosMessages.publish("/joint_states", Published.joints(Map.of("joint_l7r", 0.01), 1)))
                .map(Object::toString)
                .collect(Collectors.joining("\n")));
    }

    public static void fuzzerTestOneInput(byte[] data) {
        StateAssembler measurements = new StateAssembler(((RosDriver) ASTRA.driver()).profile(), ASTRA.profile());
        new String(data, UTF_8).lines().forEach(line -> {
            try {
                JsonNode message = Json.parseAllowingNonFinite(line);
                measurements.accept(message.path("topic").asText(), message.path("msg"), 0);
                measurements.state(0);
            } catch (BadMessageException | PoseUnknownException refused) {
                // The driver names these and goes on.
            }
        });
    }
}

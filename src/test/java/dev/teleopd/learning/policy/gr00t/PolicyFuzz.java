package dev.teleopd.learning.policy.gr00t;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.control.Pose2d;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.policy.MessagePackTrees;
import dev.teleopd.learning.policy.PolicyException;
import dev.teleopd.learning.policy.PolicyProtocol;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.testing.Astra;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** MessagePack, read both as a modality config and as actions in either encoding of arrays. */
public final class PolicyFuzz {
    private static final FeatureLayout LAYOUT = new FeatureLayout(Astra.PROFILE, List.of());
    private static final ModalityConfig.Modality NONE = new ModalityConfig.Modality(List.of(), List.of());

    private PolicyFuzz() {}

    public static List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (StandInServer.Version version : StandInServer.Version.values()) {
            try (StandInServer server = new StandInServer(version, 0)) {
                seeds.add(StandInServer.pack(List.of(Map.of("left_tool", server.tool))));
                seeds.add(StandInServer.pack(Map.of(
                        "video", server.config("video", List.of("head"), List.of(-5, 0)),
                        "action", server.config("action", List.of("left_tool"), List.of(0, 1)))));
            }
        }
        return seeds;
    }

    public static void fuzzerTestOneInput(byte[] data) {
        try {
            JsonNode reply = MessagePackTrees.read(data);
            if (reply.isArray()) {
                PolicyProtocol.Actions actions = new ModalityConfig(
                                Tensor.Encoding.NPY,
                                false,
                                NONE,
                                NONE,
                                NONE,
                                new ModalityConfig.Modality(List.of("left_tool"), List.of(0)))
                        .actions(reply);
                for (Map<String, float[]> groups : actions.steps()) {
                    LAYOUT.decode(groups, Optional.of(Pose2d.ORIGIN));
                }
            } else {
                ModalityConfig.read(reply, LAYOUT, List.of("head"), 30);
            }
        } catch (BadMessageException | PolicyException refused) {
            // The operator is told.
        }
    }
}

package dev.teleopd.learning.policy.gr00t;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.policy.MessagePackTrees;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import dev.teleopd.testing.Astra;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepliesTest {
    private static final List<byte[]> ACTIONS = Stream.of(StandInServer.Version.N1_6, StandInServer.Version.N1_7)
            .map(version -> {
                try (StandInServer server = new StandInServer(version, 0)) {
                    return StandInServer.pack(server.steps("<f4", 1));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            })
            .toList();

    @Property(tries = 3000, seed = "11")
    void aDamagedArrayIsReadWholeOrRefused(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = ACTIONS.get(random.nextInt(2)).clone();
        for (int flips = 1 + random.nextInt(3); flips > 0; flips--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        try {
            Tensor tensor = Tensor.read(MessagePackTrees.read(bytes));
            assertThat(tensor.shape().stream().reduce(tensor.type().endsWith("4") ? 4 : 8, Math::multiplyExact))
                    .isEqualTo(tensor.data().remaining());
        } catch (BadMessageException e) {
            assertThat(e.reason()).isNotBlank();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "dd7fffffff, not valid",
        "c67fffffff, cut short",
        "9191919191919191919191919191919191919191, deeper",
        "80049501, pickles"
    })
    void aHeaderThatLiesCostsNothing(String hex, String reason) {
        assertThatThrownBy(() -> MessagePackTrees.read(HexFormat.of().parseHex(hex)))
                .hasMessageContaining(reason);
    }

    @Test
    void actionsThatStartFarAheadAreRefused() throws BadMessageException {
        JsonNode config = Json.parse(
                "{\"action\": {\"as_json\": {\"modality_keys\": [\"base_velocity\"], \"delta_indices\": [9000]}}}");
        assertThatThrownBy(
                        () -> ModalityConfig.read(config, new FeatureLayout(Astra.PROFILE, List.of()), List.of(), 30))
                .hasMessageContaining("within a second");
    }

    @Test
    void fortranOrderIsHeeded() {
        ByteBuffer data = ByteBuffer.allocate(24);
        data.asFloatBuffer().put(new float[] {1, 4, 2, 5, 3, 6});
        assertThat(new Tensor(">f4", List.of(1, 2, 3), true, data).row(1)).containsExactly(4, 5, 6);
    }
}

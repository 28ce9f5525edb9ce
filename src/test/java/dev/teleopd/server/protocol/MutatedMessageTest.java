package dev.teleopd.server.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.tracking.HandleTracker;
import dev.teleopd.control.tracking.MarkerFrame;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.tcp.LineProtocol;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Heard;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** A valid message with a few random edits is read or refused. It never throws, here or in the tracker. */
class MutatedMessageTest {
    private static final List<String> PIECES =
            List.of("[", "]", "{", "}", ",", ":", "\"", "-", "0", "9", "e9", "e-30", "e300", "null", "true", ".", "");
    private static final List<MarkerFrame.Marker> MARKERS =
            Astra.markers(Astra.HANDLE.left(), new Pose(new Vec3(0, 0, 0.5), Astra.UPRIGHT));
    private static final String HAND = "[[900,0,640,0,900,360,0,0,1],[0.1,0,0,0,0],"
            + MARKERS.stream()
                    .map(marker -> marker.corners().stream().map(Math::round).toList())
                    .toList() + ","
            + MARKERS.stream().map(MarkerFrame.Marker::id).toList() + "]";

    @Property(seed = "11", tries = 200, shrinking = ShrinkingMode.OFF)
    void handMessages(@ForAll long seed) throws BadMessageException {
        Random random = new Random(seed);
        HandleTracker tracker = new HandleTracker(Astra.HANDLE.left(), 0.25);
        for (int i = 0; i < 20; i++) {
            try {
                tracker.update(HandMessage.read(Json.parse(mutate(HAND, random))), i / 30.0);
            } catch (BadMessageException refused) {
                assertThat(refused.reason()).isNotBlank();
            }
        }
        Pose afterwards = tracker.update(HandMessage.read(Json.parse(HAND)), 2)
                .orElseThrow()
                .smooth();
        assertThat(afterwards.position().distanceTo(new Vec3(0, 0, 0.5))).isLessThan(0.03);
    }

    @Property(seed = "12", tries = 2000, shrinking = ShrinkingMode.OFF)
    void otherMessages(@ForAll long seed) {
        Random random = new Random(seed);
        try {
            switch (random.nextInt(3)) {
                case 0 -> ChannelKind.PEDAL.read(mutate("[0.1,0.2,0.3,0.4]", random));
                case 1 ->
                    ChannelKind.INPUT.read(mutate(
                            "{\"type\":\"jog\",\"t\":1,\"left\":[1,1,1,1,1,1,1],\"lift\":1,\"base\":[1,1]}", random));
                default ->
                    LineProtocol.read(
                            mutate(
                                    "{\"op\":\"state\",\"left\":{\"p\":[1,1,1],\"q\":[1,0,0,0]},\"grippers\":{\"left\":1}}",
                                    random),
                            new Heard());
            }
        } catch (BadMessageException refused) {
            assertThat(refused.reason()).isNotBlank();
        }
    }

    private static String mutate(String text, Random random) {
        StringBuilder mutated = new StringBuilder(text);
        for (int edits = random.nextInt(3); edits >= 0; edits--) {
            int at = random.nextInt(mutated.length());
            mutated.replace(at, at + random.nextInt(2), PIECES.get(random.nextInt(PIECES.size())));
        }
        return mutated.toString();
    }
}

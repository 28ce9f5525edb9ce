package dev.teleopd.server.webrtc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.Command;
import dev.teleopd.control.Event;
import dev.teleopd.control.Status;
import dev.teleopd.control.device.Handles;
import dev.teleopd.control.loop.Control;
import dev.teleopd.control.tracking.MarkerFrame;
import dev.teleopd.server.protocol.ChannelKind;
import dev.teleopd.server.protocol.ControlTexts;
import dev.teleopd.support.Json;
import dev.teleopd.testing.StepClock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputLimiterTest {
    private static final String LENS = "[[900,0,640],[0,900,360],[0,0,1]],[[0,0,0,0,0]]";

    private final StepClock clock = new StepClock();
    private final List<Event> posted = new ArrayList<>();
    private final List<String> texts = new ArrayList<>();
    private final InputLimiter limiter = new InputLimiter(
            new Control() {
                @Override
                public boolean post(Event event) {
                    return posted.add(event);
                }

                @Override
                public Status status() {
                    throw new UnsupportedOperationException();
                }
            },
            posted::add,
            texts::add,
            clock);

    @BeforeEach
    void takeTheSeat() {
        limiter.setSeated(true);
    }

    @Test
    void aViewerReachesControlWithNothingButTheEmergencyStop() {
        limiter.setSeated(false);
        Arrays.stream(Command.values())
                .forEach(command -> receive(ChannelKind.CONTROL, Json.string(ControlTexts.name(command))));
        receive(ChannelKind.PEDAL, "[0,0,0,1]");
        receive(ChannelKind.INPUT, "{\"type\":\"jog\",\"t\":1,\"lift\":1}");
        receive(ChannelKind.HAND, "[" + LENS + ",[],[]]");
        assertThat(posted).containsExactly(new Event.Commanded(Command.EMERGENCY_STOP, Optional.of("emergency_stop")));
        assertThat(texts).singleElement().asString().contains("Ask for the seat");
    }

    @Test
    void sizeDepthAndMarkersPassAtTheLimitAndAreNamedBeyondIt() {
        for (int extra = 0; extra < 2; extra++) {
            receive(ChannelKind.PEDAL, "[0,0,0,0]" + " ".repeat(65_536 - 9 + extra));
            receive(ChannelKind.PEDAL, "[".repeat(16 + extra) + "0,0,0,0" + "]".repeat(16 + extra));
            receive(
                    ChannelKind.HAND,
                    "[" + LENS + "," + Collections.nCopies(8 * (100 + extra), 1) + ","
                            + Collections.nCopies(100 + extra, 3) + "]");
            assertThat(posted).hasSize(3);
        }
        assertThat(texts)
                .satisfiesExactly(
                        text -> assertThat(text).isEqualTo("Refused a pedal message: it is larger than 64 KiB"),
                        text -> assertThat(text).contains("deeper than 16"),
                        text -> assertThat(text).contains("more than 100 markers"));
    }

    @Test
    void aPedalMayOvershootByItsWholeTravelAndNoMore() {
        List.of("[-1,2,0,0]", "[-1.01,0,0,0]", "[0,0,0,2.01]").forEach(text -> receive(ChannelKind.PEDAL, text));
        assertThat(posted).hasSize(1);
        assertThat(texts).isNotEmpty().allMatch(text -> text.endsWith("calibrate the pedals"));
    }

    @Test
    void aFloodIsCutAtFiveHundredASecondForItsChannelAloneAndAStopGetsThrough() {
        for (int i = 0; i < 5000; i++) {
            receive(ChannelKind.CONTROL, "\"done\"");
        }
        assertThat(posted).hasSize(500);
        assertThat(texts).containsExactly("Refused a control message: there are more than 500 messages a second");
        receive(ChannelKind.PEDAL, "[0,0,0,0]");
        receive(ChannelKind.CONTROL, "\"emergency_stop\"");
        assertThat(posted)
                .hasSize(502)
                .endsWith(new Event.Commanded(Command.EMERGENCY_STOP, Optional.of("emergency_stop")));
        for (int i = 0; i < 2000; i++) {
            clock.advance(0.002);
            receive(ChannelKind.CONTROL, "\"done\"");
        }
        assertThat(posted.size()).isGreaterThanOrEqualTo(2501);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{",
                "null",
                "[]",
                "[0,0,NaN,0]",
                "[0,0,1e999,0]",
                "[0,0,0,4095]",
                "[null,null,null,null]",
                "[[],[],[],[]]",
                "\"x\"",
                "[0,0,0,0] 1",
                "{\"type\":\"jog\"}"
            })
    void rubbishIsRefusedOnEveryChannel(String text) {
        Arrays.stream(ChannelKind.values()).forEach(channel -> receive(channel, text));
        assertThat(posted).isEmpty();
        assertThat(texts).hasSize(ChannelKind.values().length);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                LENS + ",[[[[1,2],[3,4],[5,6],[7,8]]]],[[5]]|1",
                "[900,0,640,0,900,360,0,0,1],[0,0,0,0],[1,2,3,4,5,6,7,8],[5]|1",
                "[900,0,640,0,900,360,0,0,1],[0,0,0,0,0,0,0,0,0,0,0,0,0,0],[],[]|0",
                LENS + ",[],null|0"
            })
    void handMessagesMayBeNestedInAnyWay(String fields, int count) {
        receive(ChannelKind.HAND, "[" + fields + "]");
        assertThat(((Handles.Reading) posted.get(0)).frame().markers())
                .isEqualTo(Collections.nCopies(
                        count, new MarkerFrame.Marker(5, List.of(1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0))));
    }

    @Test
    void bothSpellingsOfPreciseAreOneCommand() {
        receive(ChannelKind.CONTROL, "\"precise_mode_more_precise\"");
        assertThat(posted)
                .containsExactly(new Event.Commanded(Command.MORE_PRECISE, Optional.of("precise_mode_more_precise")));
    }

    private void receive(ChannelKind channel, String text) {
        limiter.receive(channel, UTF_8.encode(text));
    }
}

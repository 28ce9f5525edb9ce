package dev.teleopd.hardware.driver.ros;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.robot.Side;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.BeforeTry;

class PacingTest {
    private static final RosProfile ASTRA =
            ((RosDriver) Profiles.settings("ws://robot", "astra").driver()).profile();

    private CommandQueue outbox;

    @BeforeTry
    void empty() {
        outbox = new CommandQueue(ASTRA);
    }

    @Property(tries = 50, seed = "1")
    void aHeldPedalGivesTenMessagesASecondAtAnyInputRate(@ForAll long seed) {
        Random random = new Random(seed);
        double inputPeriod = 0.001 + 0.09 * random.nextDouble();
        double inputAt = 0;
        int sent = 0;
        for (double now = 0; now < 59.95; now += 0.001 + 0.008 * random.nextDouble()) {
            if (now >= inputAt) {
                outbox.drive(new RobotCommand.Base(0.1 + random.nextDouble(), 0), now);
                inputAt = now + inputPeriod;
            }
            sent += outbox.due(now).size();
        }
        assertThat(sent).isEqualTo(600);
    }

    @Property(tries = 100, seed = "2")
    void aStopIsImmediateAndNeitherTappingNorStallsBuyExtraTravel(@ForAll long seed) {
        Random random = new Random(seed);
        List<Double> movedAt = new ArrayList<>();
        for (double now = 0; now < 10; now += random.nextInt(200) == 0 ? 0.7 : 0.005) {
            boolean stop = random.nextInt(4) == 0;
            outbox.drive(new RobotCommand.Base(stop ? 0 : 1, 0), now);
            List<Double> speeds = speeds(now);
            if (stop) {
                assertThat(speeds).containsExactly(0.0);
            } else if (!speeds.isEmpty()) {
                movedAt.add(now);
            }
        }
        assertThat(movedAt).hasSizeGreaterThan(10);
        for (int i = 0; i < movedAt.size(); i++) {
            for (int j = i + 1; j < movedAt.size(); j++) {
                assertThat(movedAt.get(j) - movedAt.get(i) > 0.1 * (j - i) - 0.026)
                        .isTrue();
            }
        }
    }

    @Example
    void aVelocityThatIsNoLongerRepeatedEndsInOneStop() {
        outbox.drive(new RobotCommand.Base(1, 0), 0);
        assertThat(IntStream.range(0, 100)
                        .mapToObj(tick -> speeds(tick * 0.016))
                        .flatMap(List::stream))
                .containsExactly(1.0, 1.0, 1.0, 0.0);
    }

    @Example
    void ofFastGoalsTheNewestWaitsForItsTurnButNeverBehindASignal() {
        outbox.stream(Side.LEFT, List.of(Published.text("1")));
        assertThat(outbox.due(0)).containsExactly(Published.text("1"));
        outbox.stream(Side.LEFT, List.of(Published.text("2")));
        outbox.stream(Side.LEFT, List.of(Published.text("3")));
        assertThat(outbox.due(0.01)).isEmpty();
        assertThat(outbox.due(0.034)).containsExactly(Published.text("3"));
        outbox.stream(Side.LEFT, List.of(Published.text("4")));
        outbox.signal(Published.text("reset"));
        assertThat(outbox.due(0.035)).containsExactly(Published.text("4"), Published.text("reset"));
    }

    private List<Double> speeds(double now) {
        return outbox.due(now).stream()
                .map(operation -> operation.at("/msg/linear/x").asDouble())
                .toList();
    }
}

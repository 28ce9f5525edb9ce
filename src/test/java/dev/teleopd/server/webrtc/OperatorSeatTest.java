package dev.teleopd.server.webrtc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.Mode;
import dev.teleopd.testing.Statuses;
import dev.teleopd.testing.StepClock;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OperatorSeatTest {
    private final StepClock clock = new StepClock();
    private final List<String> changes = new ArrayList<>();
    private Mode mode = Mode.ARM;
    private boolean silent;
    private final OperatorSeat<String> seat = new OperatorSeat<>(
            clock,
            () -> Statuses.of(mode, silent),
            (leaving, arriving, reason) -> changes.add(leaving + ">" + arriving));

    @BeforeEach
    void seatTheFirst() {
        seat.ask("a");
    }

    @Test
    void onlyTheOperatorHandsOverOrTurnsDown() {
        assertThat(seat.ask("b")).isTrue();
        assertThat(seat.ask("c")).isFalse();
        seat.release("b");
        assertThat(seat.dismiss("c")).isEmpty();
        assertThat(seat.dismiss("a")).contains("b");
        seat.ask("c");
        seat.release("a");
        seat.release("c");
        assertThat(changes).containsExactly("null>a", "a>c", "c>null");
    }

    @Test
    void anEngagedSeatIsNeverTakenButAnIdleOneIs() {
        seat.ask("b");
        pass(600);
        mode = Mode.NONE;
        pass(OperatorSeat.IDLE_SECONDS - 1);
        assertThat(seat.operator()).contains("a");
        pass(1);
        assertThat(seat.operator()).contains("b");
        assertThat(seat.asker()).isEmpty();
    }

    @Test
    void theAskerGetsASeatThatIsSilentOrLeftAndARequestLeavesWithItsAsker() {
        seat.ask("b");
        seat.left("b", "gone");
        seat.ask("c");
        seat.left("a", "gone");
        seat.ask("d");
        mode = Mode.NONE;
        silent = true;
        pass(1);
        assertThat(changes).containsExactly("null>a", "a>c", "c>d");
    }

    @Test
    void aSeatOpensAsSoonAsItsDriverFallsSilentButIsNotTakenFromANewcomer() {
        pass(10);
        mode = Mode.NONE;
        silent = true;
        assertThat(seat.isOpen()).isTrue();
        seat.ask("b");
        assertThat(seat.operator()).contains("b");
        assertThat(seat.isOpen()).isFalse();
    }

    private void pass(double seconds) {
        clock.advance(seconds);
        seat.step();
    }
}

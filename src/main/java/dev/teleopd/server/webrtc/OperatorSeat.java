package dev.teleopd.server.webrtc;

import dev.teleopd.control.Mode;
import dev.teleopd.control.Status;
import dev.teleopd.support.Clock;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Who has the operator's seat, and who has asked for it. No I/O; one thread owns it. */
final class OperatorSeat<T> {
    /** An operator who stays disengaged for this long has left the seat idle. */
    static final double IDLE_SECONDS = 60;

    private final Clock clock;
    private final Supplier<Status> status;
    private final Listener<T> listener;
    private @Nullable T operator;
    private @Nullable T asker;
    private double givenAt;
    private double activeAt;

    /** Must disengage the robot between the two. */
    interface Listener<T> {
        void onChange(@Nullable T leaving, @Nullable T arriving, String reason);
    }

    OperatorSeat(Clock clock, Supplier<Status> status, Listener<T> listener) {
        this.clock = clock;
        this.status = status;
        this.listener = listener;
    }

    Optional<T> operator() {
        return Optional.ofNullable(operator);
    }

    Optional<T> asker() {
        return Optional.ofNullable(asker);
    }

    /** Free, or held by an operator who has fallen silent. A fresh one is spared: the status may still be the last one's. */
    boolean isOpen() {
        return operator == null || (status.get().operatorSilent() && clock.seconds() - givenAt > 0.5);
    }

    void give(@Nullable T next, String reason) {
        T leaving = operator;
        operator = next;
        asker = Objects.equals(asker, next) ? null : asker;
        givenAt = clock.seconds();
        activeAt = givenAt;
        listener.onChange(leaving, next, reason);
    }

    /** False if another is asking already. The request stands until it is answered, withdrawn or the seat is idle. */
    boolean ask(T who) {
        if (asker == null && !who.equals(operator)) {
            asker = who;
            step();
            return true;
        }
        return who.equals(asker) || who.equals(operator);
    }

    /** By the operator: hands the seat to whoever asks, or else leaves it free. */
    void release(T who) {
        if (who.equals(operator)) {
            give(asker, "The operator gave up the seat");
        }
    }

    /** By the operator or the asker; returns whose request it ended. */
    Optional<T> dismiss(T who) {
        Optional<T> dismissed = asker().filter(waiting -> who.equals(operator) || who.equals(waiting));
        if (dismissed.isPresent()) {
            asker = null;
        }
        return dismissed;
    }

    void left(T who, String reason) {
        if (who.equals(asker)) {
            asker = null;
        } else if (who.equals(operator)) {
            give(asker, reason);
        }
    }

    void step() {
        if (status.get().mode() != Mode.NONE) {
            activeAt = clock.seconds();
        }
        if (asker != null && (isOpen() || clock.seconds() - activeAt >= IDLE_SECONDS)) {
            give(asker, "Another operator took the idle seat");
        }
    }
}

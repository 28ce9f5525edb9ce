package dev.teleopd.server.webrtc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.control.Command;
import dev.teleopd.control.Event;
import dev.teleopd.control.loop.Control;
import dev.teleopd.server.protocol.ChannelKind;
import dev.teleopd.server.protocol.SeatCommand;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Clock;
import dev.teleopd.support.RateLimit;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Checks one connection's messages against the input limits, and posts what passes. One thread at a time calls it. */
final class InputLimiter {
    static final int MAX_MESSAGE_BYTES = 64 * 1024;
    static final int MAX_MESSAGES_PER_SECOND = 500;
    /** Room for the longest command that stops the robot. */
    private static final int MAX_STOP_BYTES = 32;

    private final Control control;
    private final Consumer<String> texts;
    private final Map<ChannelKind, RateLimit> rates = new EnumMap<>(ChannelKind.class);
    /** A client that sends rubbish at a high rate is not answered at that rate. */
    private final Map<String, RateLimit> refusals = new HashMap<>();

    private final RateLimit allRefusals;
    private final Clock clock;

    private final Consumer<SeatCommand> seatCommands;
    private boolean seated;

    InputLimiter(Control control, Consumer<SeatCommand> seatCommands, Consumer<String> texts, Clock clock) {
        this.seatCommands = seatCommands;
        this.control = control;
        this.texts = texts;
        this.clock = clock;
        this.allRefusals = new RateLimit(clock, 5, 20);
    }

    void receive(ChannelKind channel, ByteBuffer bytes) {
        try {
            if (bytes.remaining() > MAX_MESSAGE_BYTES) {
                throw new BadMessageException("it is larger than 64 KiB");
            }
            boolean inRate = rates.computeIfAbsent(
                            channel, kind -> new RateLimit(clock, MAX_MESSAGES_PER_SECOND, MAX_MESSAGES_PER_SECOND))
                    .tryAcquire();
            boolean mayBeStop = channel == ChannelKind.CONTROL && bytes.remaining() <= MAX_STOP_BYTES;
            Event event = inRate || mayBeStop ? channel.read(UTF_8.decode(bytes).toString()) : null;
            // No flood may keep a stop out.
            if (event == null || !(inRate || event.stops())) {
                throw new BadMessageException("there are more than " + MAX_MESSAGES_PER_SECOND + " messages a second");
            }
            deliver(event);
        } catch (BadMessageException e) {
            refuse("Refused a " + channel.label() + " message: " + e.reason());
        }
    }

    synchronized void setSeated(boolean isSeated) {
        seated = isSeated;
    }

    /** Under the lock, so that nothing of an operator's can slip in behind the hand-over. */
    private synchronized void deliver(Event event) throws BadMessageException {
        if (event instanceof SeatCommand command) {
            seatCommands.accept(command);
        } else if (seated
                || (event instanceof Event.Commanded commanded && commanded.command() == Command.EMERGENCY_STOP)) {
            if (!control.post(event)) {
                throw new BadMessageException("too many commands are waiting");
            }
        } else if (!(event instanceof Event.Streamed)) {
            // Streams are dropped without a word: some are always on their way during a hand-over.
            throw new BadMessageException("a viewer can only press the emergency stop. Ask for the seat to drive");
        }
    }

    private void refuse(String text) {
        if (refusals.size() > 100) {
            refusals.clear();
        }
        if (refusals.computeIfAbsent(text, same -> new RateLimit(clock, 0.5, 1)).tryAcquire()
                && allRefusals.tryAcquire()) {
            texts.accept(text);
        }
    }
}

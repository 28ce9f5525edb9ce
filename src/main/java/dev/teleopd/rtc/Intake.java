package dev.teleopd.rtc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.control.Event;
import dev.teleopd.loop.Control;
import dev.teleopd.support.BadMessage;
import dev.teleopd.support.Clock;
import dev.teleopd.support.RateLimit;
import dev.teleopd.wire.ChannelKind;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Checks one connection's messages against the input limits, and posts what passes. One thread at a time calls it. */
final class Intake {
    static final int LARGEST_MESSAGE = 64 * 1024;
    static final int MESSAGES_PER_SECOND = 500;
    /** Room for the longest command that stops the robot. */
    private static final int LARGEST_STOP = 32;

    private final Control control;
    private final Consumer<String> texts;
    private final Map<ChannelKind, RateLimit> rates = new EnumMap<>(ChannelKind.class);
    /** A client that sends rubbish at a high rate is not answered at that rate. */
    private final Map<String, RateLimit> refusals = new HashMap<>();

    private final RateLimit allRefusals;
    private final Clock clock;

    Intake(Control control, Consumer<String> texts, Clock clock) {
        this.control = control;
        this.texts = texts;
        this.clock = clock;
        this.allRefusals = new RateLimit(clock, 5, 20);
    }

    void receive(ChannelKind channel, ByteBuffer bytes) {
        try {
            if (bytes.remaining() > LARGEST_MESSAGE) {
                throw new BadMessage("it is larger than 64 KiB");
            }
            boolean inRate = rates.computeIfAbsent(
                            channel, kind -> new RateLimit(clock, MESSAGES_PER_SECOND, MESSAGES_PER_SECOND))
                    .tryAcquire();
            boolean mayBeStop = channel == ChannelKind.CONTROL && bytes.remaining() <= LARGEST_STOP;
            Event event = inRate || mayBeStop ? channel.read(UTF_8.decode(bytes).toString()) : null;
            // No flood may keep a stop out.
            if (event == null || !(inRate || event.stops())) {
                throw new BadMessage("there are more than " + MESSAGES_PER_SECOND + " messages a second");
            }
            if (!control.post(event)) {
                throw new BadMessage("too many commands are waiting");
            }
        } catch (BadMessage e) {
            refuse("Refused a " + channel.label() + " message: " + e.reason());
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

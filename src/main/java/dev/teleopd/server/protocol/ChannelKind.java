package dev.teleopd.server.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.control.Event;
import dev.teleopd.control.device.Handles;
import dev.teleopd.control.device.Pedals;
import dev.teleopd.geometry.Range;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/** The data channels that a page may open, and what it may send on each. */
public enum ChannelKind {
    HAND,
    PEDAL,
    CONTROL,
    /** Our own page's streams, as a union tagged by {@code type}. */
    INPUT,
    SEAT,
    /** From the daemon only. */
    STATE;

    /** A pedal may overshoot its calibration a little. Far beyond that it is broken, not pressed. */
    private static final Range PEDAL_VALUES = new Range(-1, 2);

    public static Optional<ChannelKind> labelled(String label) {
        return Arrays.stream(values())
                .filter(channel -> channel.label().equals(label))
                .findAny();
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public Event read(String text) throws BadMessageException {
        JsonNode message = Json.parse(text);
        return switch (this) {
            case HAND -> new Handles.Reading(HandMessage.read(message), OptionalDouble.empty(), false);
            case PEDAL -> pedals(message);
            case CONTROL -> message.isObject() ? OperatorRequest.read(message) : command(message);
            case INPUT -> InputMessage.read(message);
            case SEAT -> SeatCommand.read(message);
            case STATE -> throw new BadMessageException("only the daemon sends on this channel");
        };
    }

    private static Event pedals(JsonNode message) throws BadMessageException {
        List<Double> values =
                Arrays.stream(Json.numbers(message, 4, "it")).boxed().toList();
        if (!values.stream().allMatch(PEDAL_VALUES::contains)) {
            throw new BadMessageException("a value is far outside 0 to 1; calibrate the pedals");
        }
        return new Pedals.Reading(values);
    }

    private static Event command(JsonNode message) throws BadMessageException {
        if (!message.isTextual()) {
            throw new BadMessageException("a command must be a JSON string");
        }
        String name = message.textValue();
        return new Event.Commanded(
                ControlTexts.command(name)
                        .orElseThrow(() -> new BadMessageException("there is no command " + Text.quote(name))),
                Optional.of(name));
    }
}

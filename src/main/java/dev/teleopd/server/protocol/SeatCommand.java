package dev.teleopd.server.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.control.Event;
import dev.teleopd.support.BadMessageException;
import java.util.Arrays;
import java.util.Locale;

/** What a page may send on the {@code seat} channel. */
public enum SeatCommand implements Event {
    /** Asks for the seat. */
    REQUEST,
    /** Gives the seat up, to whoever has asked for it. */
    RELEASE,
    /** Turns a request down, or withdraws one's own. */
    DISMISS;

    static SeatCommand read(JsonNode message) throws BadMessageException {
        return Arrays.stream(values())
                .filter(command -> command.name().toLowerCase(Locale.ROOT).equals(message.textValue()))
                .findAny()
                .orElseThrow(() -> new BadMessageException("it must be \"request\", \"release\" or \"dismiss\""));
    }

    @Override
    public boolean stops() {
        return false;
    }
}

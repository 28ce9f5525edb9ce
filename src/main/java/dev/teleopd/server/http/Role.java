package dev.teleopd.server.http;

import java.util.Locale;

/** What an access code allows. */
public enum Role {
    /** Everything. */
    OPERATOR,
    /** Watching, and the emergency stop. */
    VIEWER;

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}

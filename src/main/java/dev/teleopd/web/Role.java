package dev.teleopd.web;

import java.util.Locale;

/** What an access code allows. */
public enum Role {
    /** Everything. */
    OPERATOR,
    /** The page and the emergency stop, but not the seat. */
    VIEWER;

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}

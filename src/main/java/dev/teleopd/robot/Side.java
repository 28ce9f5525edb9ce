package dev.teleopd.robot;

import java.util.Locale;

/** Which arm, as the robot sees it. */
public enum Side {
    LEFT,
    RIGHT;

    /** The name in messages and settings: {@code left} or {@code right}. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}

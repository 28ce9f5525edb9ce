package dev.teleopd.learning.dataset.check;

import dev.teleopd.learning.dataset.format.Episode;

/** An error keeps a dataset from loading or from training rightly; a warning is about its quality. */
public record Finding(boolean isError, String text) {
    static Finding error(String text) {
        return new Finding(true, text);
    }

    static Finding warning(String text) {
        return new Finding(false, text);
    }

    Finding in(Episode episode) {
        return new Finding(isError, "episode " + episode.index() + ": " + text);
    }
}

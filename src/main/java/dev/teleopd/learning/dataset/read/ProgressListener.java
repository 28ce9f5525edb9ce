package dev.teleopd.learning.dataset.read;

/** Hears how far long work has come, in episodes. */
@FunctionalInterface
public interface ProgressListener {
    ProgressListener NONE = (done, total) -> {};

    void update(int done, int total);
}

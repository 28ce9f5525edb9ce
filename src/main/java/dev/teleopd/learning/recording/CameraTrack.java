package dev.teleopd.learning.recording;

import dev.teleopd.learning.observation.FrameHistory;
import java.nio.ByteBuffer;

/** One camera's frames, laid onto the grid of an episode. */
final class CameraTrack {
    /**
     * How far from its tick, in periods, the next frame in order is still taken. Always taking the nearest would repeat
     * and skip frames in turn whenever a camera's jitter straddles the middle between two ticks.
     */
    private static final double MAX_OFFSET_PERIODS = 0.9;

    private final FrameHistory history;
    private final ByteBuffer picture;
    private double capturedAt = Double.NEGATIVE_INFINITY;

    CameraTrack(FrameHistory history, ByteBuffer picture) {
        this.history = history;
        this.picture = picture;
    }

    boolean hasFrame() {
        return Double.isFinite(capturedAt) || history.after(capturedAt).isPresent();
    }

    /** Moves on to a tick; false if the picture has to be repeated. */
    boolean advance(double tick, double period) {
        double next = history.after(capturedAt).orElse(Double.POSITIVE_INFINITY);
        boolean first = !Double.isFinite(capturedAt);
        if (!first && next > tick + MAX_OFFSET_PERIODS * period) {
            return false;
        }
        capturedAt = history.copyNearest(first || next < tick - MAX_OFFSET_PERIODS * period ? tick : next, picture)
                .orElseThrow();
        history.dropUntil(capturedAt);
        return true;
    }

    ByteBuffer picture() {
        return picture.duplicate();
    }

    double capturedAt() {
        return capturedAt;
    }
}

package dev.teleopd.learning.recording;

import dev.teleopd.learning.observation.FrameHistory;
import java.nio.ByteBuffer;

/** One camera's frames, laid onto the grid of an episode. */
final class CameraTrack {
    /**
     * How far from its tick, in periods, the next frame in order is still taken. Always taking the nearest would repeat
     * and skip frames in turn whenever a camera's jitter straddles the middle between two ticks.
     */
    private static final double SLACK = 0.9;

    private final FrameHistory strip;
    private final ByteBuffer picture;
    private double capturedAt = Double.NEGATIVE_INFINITY;

    CameraTrack(FrameHistory strip, ByteBuffer picture) {
        this.strip = strip;
        this.picture = picture;
    }

    boolean hasFrame() {
        return Double.isFinite(capturedAt) || strip.after(capturedAt).isPresent();
    }

    /** Moves on to a tick; false if the picture has to be repeated. */
    boolean advance(double tick, double period) {
        double next = strip.after(capturedAt).orElse(Double.POSITIVE_INFINITY);
        boolean first = !Double.isFinite(capturedAt);
        if (!first && next > tick + SLACK * period) {
            return false;
        }
        capturedAt = strip.copyNearest(first || next < tick - SLACK * period ? tick : next, picture)
                .orElseThrow();
        strip.dropUntil(capturedAt);
        return true;
    }

    ByteBuffer picture() {
        return picture.duplicate();
    }

    double capturedAt() {
        return capturedAt;
    }
}

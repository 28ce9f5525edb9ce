package dev.teleopd.control.tracking;

import java.util.List;

/** The markers that one webcam frame showed. */
public record MarkerFrame(CameraIntrinsics lens, List<Marker> markers) {
    /** The corners are x and y in turn, in pixels, clockwise from the marker's top left. */
    public record Marker(int id, List<Double> corners) {}
}

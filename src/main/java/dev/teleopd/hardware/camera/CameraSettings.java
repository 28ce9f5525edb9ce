package dev.teleopd.hardware.camera;

/**
 * One camera. The width and the height are those asked of the source, before rotation.
 *
 * @param rotation clockwise, in degrees: 0, 90, 180 or 270
 */
public record CameraSettings(
        String name, SourceSpec source, int width, int height, double fps, int rotation, int maxKbps) {
    public int shownWidth() {
        return rotation % 180 == 0 ? width : height;
    }

    public int shownHeight() {
        return rotation % 180 == 0 ? height : width;
    }
}

package dev.teleopd.server.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.control.tracking.CameraIntrinsics;
import dev.teleopd.control.tracking.MarkerFrame;
import dev.teleopd.geometry.Range;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Astra's hand message: {@code [cameraMatrix, distortion, corners, ids]}, nested as deeply as the sender likes. */
public final class HandMessage {
    private static final int MAX_MARKERS = 100;
    private static final Range FOCAL_LENGTHS = new Range(10, 1e5);
    private static final Range PIXELS = new Range(-1e5, 1e5);

    private HandMessage() {}

    public static MarkerFrame read(JsonNode message) throws BadMessageException {
        if (!message.isArray() || message.size() != 4) {
            throw new BadMessageException("it must be [cameraMatrix, distortion, corners, ids]");
        }
        CameraIntrinsics lens = lens(message.get(0), message.get(1));
        double[] ids = message.get(3).isNull() ? new double[0] : Json.flatten(message.get(3), "ids");
        if (ids.length > MAX_MARKERS) {
            throw new BadMessageException("it has more than " + MAX_MARKERS + " markers");
        }
        double[] corners = message.get(2).isNull() && ids.length == 0
                ? ids
                : Json.numbers(message.get(2), 8 * ids.length, "corners");
        if (!Arrays.stream(corners).allMatch(PIXELS::contains)) {
            throw new BadMessageException("corners must be in pixels");
        }
        List<MarkerFrame.Marker> markers = new ArrayList<>();
        for (int i = 0; i < ids.length; i++) {
            if (ids[i] % 1 != 0) {
                throw new BadMessageException("ids must be whole numbers");
            }
            markers.add(new MarkerFrame.Marker(
                    (int) ids[i],
                    Arrays.stream(corners, 8 * i, 8 * i + 8).boxed().toList()));
        }
        return new MarkerFrame(lens, List.copyOf(markers));
    }

    private static CameraIntrinsics lens(JsonNode cameraMatrix, JsonNode distortion) throws BadMessageException {
        double[] matrix = Json.numbers(cameraMatrix, 9, "cameraMatrix");
        if (!FOCAL_LENGTHS.contains(matrix[0])
                || !FOCAL_LENGTHS.contains(matrix[4])
                || !PIXELS.contains(matrix[2])
                || !PIXELS.contains(matrix[5])) {
            throw new BadMessageException("cameraMatrix must hold focal lengths and a centre in pixels");
        }
        double[] coefficients = Json.flatten(distortion, "distortion");
        if (coefficients.length < 4 || coefficients.length > 14) {
            throw new BadMessageException("distortion must hold 4 to 14 numbers, not " + coefficients.length);
        }
        return new CameraIntrinsics(
                matrix[0],
                matrix[4],
                matrix[2],
                matrix[5],
                Arrays.stream(coefficients).boxed().toList());
    }
}

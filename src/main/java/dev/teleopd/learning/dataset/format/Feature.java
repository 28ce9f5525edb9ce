package dev.teleopd.learning.dataset.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One entry of a dataset's {@code features}. The names are those of a vector's dimensions, if it has any. */
public record Feature(String key, String dtype, List<Integer> shape, List<String> names) {
    public static final String STATE = "observation.state";
    public static final String ACTION = "action";

    static final String CAMERA_PREFIX = "observation.images.";
    public static final String CAPTURE_TIME = "capture_time";
    public static final String INTERVENTION = "intervention";
    public static final String LANGUAGE = "language_persistent";
    public static final String SUBTASK_INDEX = "subtask_index";
    public static final String TIMESTAMP = "timestamp";
    public static final String FRAME_INDEX = "frame_index";
    public static final String EPISODE_INDEX = "episode_index";
    public static final String INDEX = "index";
    public static final String TASK_INDEX = "task_index";

    static Feature parse(String key, JsonNode json) {
        JsonNode names = json.path("names");
        // Older datasets have {"motors": [...]}.
        if (names.isObject() && names.size() == 1 && names.elements().next().isArray()) {
            names = names.elements().next();
        }
        return new Feature(
                key,
                json.path("dtype").asText(),
                json.path("shape").valueStream().map(JsonNode::asInt).toList(),
                names.isArray() ? names.valueStream().map(JsonNode::asText).toList() : List.of());
    }

    /** The key without its usual beginning, and without dots. */
    public String cameraName() {
        return key.replaceFirst("^observation\\.(images\\.)?", "").replace('.', '_');
    }

    /** How many numbers a frame holds. */
    public int size() {
        return shape.stream().reduce(1, (product, side) -> product * side);
    }

    /** One for each number: made up where the dataset gives none. */
    public List<String> dimensionNames() {
        String group = key.substring(key.lastIndexOf('.') + 1);
        return names.size() == size()
                ? names
                : IntStream.range(0, size()).mapToObj(i -> group + "." + i).toList();
    }

    public boolean isVideo() {
        return dtype.equals("video");
    }

    public boolean isPicture() {
        return isVideo() || dtype.equals("image");
    }

    public boolean isFloat() {
        return dtype.equals("float32") || dtype.equals("float64");
    }

    public boolean isNumeric() {
        return isFloat() || dtype.equals("bool") || dtype.matches("u?int\\d+");
    }

    /** The numbers of a cell, however it is nested. A null is NaN. */
    public static double[] numbers(JsonNode cell) {
        if (!cell.isArray()) {
            return new double[] {cell.asDouble(Double.NaN)};
        }
        if (cell.path(0).isArray()) {
            return cell.valueStream()
                    .flatMapToDouble(inner -> Arrays.stream(numbers(inner)))
                    .toArray();
        }
        double[] numbers = new double[cell.size()];
        Arrays.setAll(numbers, i -> cell.get(i).asDouble(Double.NaN));
        return numbers;
    }
}

package dev.teleopd.learning.dataset.read;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.Subtask;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/**
 * An episode's numbers, with an entry for each frame. Where a dataset has no state or no action, its names are none
 * and its entries empty.
 *
 * @param interventions the frames in which a person had taken over
 */
public record EpisodeData(
        int fps,
        List<String> stateNames,
        List<String> actionNames,
        List<float[]> states,
        List<float[]> actions,
        List<Subtask> subtasks,
        BitSet interventions) {
    private static final Set<String> COLUMNS =
            Set.of(Feature.STATE, Feature.ACTION, Feature.INTERVENTION, Feature.SUBTASK_INDEX, Feature.LANGUAGE);

    static EpisodeData read(Dataset dataset, Episode episode) throws IOException {
        List<String> stateNames = names(dataset, Feature.STATE);
        List<String> actionNames = names(dataset, Feature.ACTION);
        List<float[]> states = new ArrayList<>();
        List<float[]> actions = new ArrayList<>();
        BitSet interventions = new BitSet();
        SubtaskColumns.Reader subtasks = new SubtaskColumns.Reader(dataset);
        try (FrameReader frames = new FrameReader(dataset, COLUMNS::contains)) {
            frames.read(episode, row -> {
                interventions.set(states.size(), row.path(Feature.INTERVENTION).asBoolean());
                states.add(floats(row, Feature.STATE, stateNames.size()));
                actions.add(floats(row, Feature.ACTION, actionNames.size()));
                subtasks.add(row);
            });
        }
        return new EpisodeData(
                dataset.info().fps(), stateNames, actionNames, states, actions, subtasks.steps(), interventions);
    }

    public int length() {
        return actions.size();
    }

    private static List<String> names(Dataset dataset, String key) {
        return dataset.info()
                .feature(key)
                .filter(Feature::isNumeric)
                .map(Feature::dimensionNames)
                .orElse(List.of());
    }

    private static float[] floats(ObjectNode row, String key, int size) throws IOException {
        double[] numbers = Feature.numbers(row.path(key));
        if (size > 0 && numbers.length != size) {
            throw new IOException("a row has " + numbers.length + " numbers for " + key + ", not " + size);
        }
        float[] floats = new float[size];
        for (int i = 0; i < size; i++) {
            floats[i] = (float) numbers[i];
        }
        return floats;
    }
}

package dev.teleopd.learning.dataset.edit;

import dev.teleopd.learning.dataset.format.Differences;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.Progress;
import dev.teleopd.learning.dataset.read.Quantiles;
import dev.teleopd.learning.dataset.storage.Disk;
import dev.teleopd.support.Failure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Makes one v3.0 dataset of several with the same features. Tasks, subtasks and statistics are combined. */
public final class Merge {
    private Merge() {}

    public static Dataset into(Path output, List<Dataset> inputs, Progress progress) {
        Dataset first = inputs.get(0);
        List<Rewrite.Item> items = new ArrayList<>();
        Set<Path> seen = new HashSet<>();
        for (Dataset input : inputs) {
            if (!seen.add(input.root())) {
                throw new Failure(input.root() + " is named twice; name each dataset once");
            }
            List<String> differences = Differences.between(input.info(), first.info());
            if (!differences.isEmpty()) {
                throw new Failure("cannot merge " + input.root() + " with " + first.root() + ": "
                        + String.join("; ", differences));
            }
            items.addAll(Rewrite.items(input, input.episodes()));
        }
        try {
            NewFolder.build(output, inputs, folder -> {
                Draft draft = new Draft(folder, first.info().asV3());
                Quantiles quantiles = new Quantiles(first.info());
                Rewrite.copy(items, draft, false, quantiles::add, progress);
                draft.finish(quantiles, episode -> true, folder);
            });
        } catch (IOException e) {
            throw Disk.failure("merge into " + output, e);
        }
        return Dataset.open(output);
    }
}

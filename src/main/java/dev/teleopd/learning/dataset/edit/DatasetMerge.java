package dev.teleopd.learning.dataset.edit;

import dev.teleopd.learning.dataset.format.SchemaDifferences;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.DatasetQuantiles;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.support.Failure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Makes one v3.0 dataset of several with the same features. Tasks, subtasks and statistics are combined. */
public final class DatasetMerge {
    private DatasetMerge() {}

    public static Dataset into(Path output, List<Dataset> inputs, ProgressListener progress) {
        Dataset first = inputs.get(0);
        List<DatasetRewrite.Item> items = new ArrayList<>();
        Set<Path> seen = new HashSet<>();
        for (Dataset input : inputs) {
            if (!seen.add(input.root())) {
                throw new Failure(input.root() + " is named twice; name each dataset once");
            }
            List<String> differences = SchemaDifferences.between(input.info(), first.info());
            if (!differences.isEmpty()) {
                throw new Failure("cannot merge " + input.root() + " with " + first.root() + ": "
                        + String.join("; ", differences));
            }
            items.addAll(DatasetRewrite.items(input, input.episodes()));
        }
        try {
            AtomicFolder.build(output, inputs, folder -> {
                StagedDataset staged = new StagedDataset(folder, first.info().asV3());
                DatasetQuantiles quantiles = new DatasetQuantiles(first.info());
                DatasetRewrite.copy(items, staged, false, quantiles::add, progress);
                staged.finish(quantiles, episode -> true, folder);
            });
        } catch (IOException e) {
            throw DurableFiles.failure("merge into " + output, e);
        }
        return Dataset.open(output);
    }
}

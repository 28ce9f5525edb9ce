package dev.teleopd.learning.dataset.edit;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.DatasetQuantiles;
import dev.teleopd.learning.dataset.read.FrameReader;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.read.StoredEpisode;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.storage.Transaction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Stages a dataset anew from a list of episodes, for the changes that number them differently. */
public final class DatasetRewrite {
    record Item(Dataset from, Episode episode) {}

    /** In the order in which they are put back. Without {@code meta} nothing loads, so no mixture ever does. */
    private static final List<String> FOLDERS = List.of("videos", "data", "meta");

    private static final Set<String> REWRITTEN =
            Set.of("episodes", "info.json", "stats.json", "tasks.parquet", "subtasks.parquet");

    private DatasetRewrite() {}

    public static List<Item> items(Dataset from, List<Episode> episodes) {
        return episodes.stream().map(episode -> new Item(from, episode)).toList();
    }

    /** {@code quantiles} are already those of the items. */
    static Dataset stage(
            Transaction change, Dataset base, List<Item> items, DatasetQuantiles quantiles, ProgressListener progress)
            throws IOException {
        Path stage = change.stage();
        StagedDataset staged = new StagedDataset(stage, base);
        int same = 0;
        while (base.isLaidOutByUs()
                && same < Math.min(items.size(), base.episodes().size())
                && items.get(same).equals(new Item(base, base.episodes().get(same)))) {
            for (String file : items.get(same++).episode().location().files()) {
                DurableFiles.linkOrCopy(DurableFiles.inside(base.root(), file), DurableFiles.inside(stage, file));
            }
        }
        staged.keep(base.episodes().subList(0, same));
        copy(items.subList(same, items.size()), staged, true, row -> {}, progress);
        Dataset next = staged.finish(quantiles, episode -> true, base.root());
        keepOtherFiles(base, stage);
        for (int i = FOLDERS.size() - 1; i >= 0; i--) {
            change.remove(FOLDERS.get(i));
        }
        FOLDERS.forEach(change::put);
        return next;
    }

    public static void copy(
            List<Item> items,
            StagedDataset staged,
            boolean staysInFolder,
            Consumer<JsonNode> observer,
            ProgressListener progress)
            throws IOException {
        for (int done = 0; done < items.size(); ) {
            Dataset from = items.get(done).from();
            try (FrameReader frames = new FrameReader(from, column -> true)) {
                while (done < items.size() && items.get(done).from().equals(from)) {
                    staged.add(
                            new StoredEpisode(frames, items.get(done).episode(), Optional.empty(), staysInFolder),
                            observer);
                    progress.update(++done, items.size());
                }
            }
        }
    }

    /** People and other tools keep files of their own in these folders. */
    private static void keepOtherFiles(Dataset base, Path stage) throws IOException {
        for (String folder : FOLDERS) {
            for (Path file : DurableFiles.tree(base.root().resolve(folder))) {
                Path name = base.root().relativize(file);
                boolean ours = folder.equals("meta")
                        ? name.getNameCount() > 1
                                && REWRITTEN.contains(name.getName(1).toString())
                        : name.toString().endsWith(folder.equals("data") ? ".parquet" : ".mp4");
                if (!ours && Files.isRegularFile(file)) {
                    DurableFiles.linkOrCopy(file, stage.resolve(name));
                }
            }
        }
    }
}

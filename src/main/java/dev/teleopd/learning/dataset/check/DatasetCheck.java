package dev.teleopd.learning.dataset.check;

import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.format.FeatureStats;
import dev.teleopd.learning.dataset.format.LabelTable;
import dev.teleopd.learning.dataset.format.RunningStats;
import dev.teleopd.learning.dataset.parquet.TableReader;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.FrameReader;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.storage.Transaction;
import dev.teleopd.learning.dataset.write.PendingEpisode;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.parquet.schema.Type;

/** Reads all of a dataset, and reports what is wrong with it. It changes nothing. */
public final class DatasetCheck {
    private final Dataset dataset;
    private final DatasetInfo info;
    private final List<Finding> findings = new ArrayList<>();

    private DatasetCheck(Dataset dataset) {
        this.dataset = dataset;
        this.info = dataset.info();
    }

    /** Without {@code decode}, videos are only counted and timed. */
    public static List<Finding> of(Dataset dataset, boolean decode, ProgressListener progress) {
        DatasetCheck check = new DatasetCheck(dataset);
        try {
            check.totals();
            check.files();
            check.episodes(decode, progress);
        } catch (IOException e) {
            check.error(Text.reason(e));
        }
        return List.copyOf(check.findings);
    }

    private void totals() {
        total("episodes", dataset.episodes().size());
        total("frames", dataset.frames());
        if (info.total("tasks") > dataset.tasks().size() || !Transaction.isUnfinished(dataset.root())) {
            total("tasks", dataset.tasks().size());
        }
        long frames = 0;
        for (int row = 0; row < dataset.episodes().size(); row++) {
            Episode episode = dataset.episodes().get(row);
            if (episode.index() != row || episode.location().firstFrame() != frames) {
                error("row " + row + " of the episodes has the index " + episode.index() + " and begins at frame "
                        + episode.location().firstFrame() + ", not " + frames);
                return;
            }
            frames += episode.length();
        }
    }

    private void total(String what, long found) {
        if (info.total(what) != found) {
            error(DatasetInfo.FILE + " counts " + info.total(what) + " " + what + ", but there are " + found);
        }
    }

    private void files() throws IOException {
        Path root = dataset.root();
        boolean changing = Transaction.isUnfinished(root);
        if (changing) {
            findings.add(Finding.warning(
                    "a save or a change is under way or was interrupted; the next recording or change finishes it"));
        }
        int pending = DurableFiles.list(root.resolve(PendingEpisode.FOLDER)).size();
        if (pending > 0) {
            findings.add(Finding.warning("episodes being recorded or interrupted: " + pending
                    + "; the next start with --record recovers them"));
        }
        Map<Path, Long> expected = new HashMap<>();
        for (Episode episode : dataset.episodes()) {
            expected.merge(
                    DurableFiles.inside(root, episode.location().dataFile()), (long) episode.length(), Long::sum);
        }
        for (Path file : DurableFiles.tables(root.resolve("data"))) {
            Long rows = expected.get(file);
            if (rows != null) {
                table(file, rows);
            } else if (!changing) {
                error(root.relativize(file) + " belongs to no episode, but lerobot would read it; move it away");
            }
        }
        Path tasks = root.resolve(LabelTable.file(LabelTable.TASK, info));
        if (info.isV3() && Files.exists(tasks)) {
            try (TableReader table = new TableReader(tasks, column -> true)) {
                if (!table.footer().containsKey("pandas")) {
                    error(
                            "meta/tasks.parquet has no pandas index, so lerobot gives numbers for tasks; dataset merge writes a mended copy");
                }
            }
        }
    }

    private void table(Path file, long rows) {
        Path name = dataset.root().relativize(file);
        try (TableReader table = new TableReader(file, column -> true)) {
            if (table.rowCount() > rows) {
                error(name + " has " + table.rowCount() + " rows, but its episodes have " + rows);
            }
            List<String> columns = table.columns().stream().map(Type::getName).toList();
            columns.stream()
                    .filter(column -> info.feature(column).isEmpty())
                    .forEach(column -> error(name + " has the column " + column + ", which is no feature"));
            info.features().stream()
                    .filter(feature -> (feature.isNumeric() || feature.dtype().equals("image"))
                            && !columns.contains(feature.key()))
                    .forEach(feature -> error(name + " lacks the column " + feature.key()));
        } catch (IOException unreadable) {
            // Each of its episodes will say so.
        }
    }

    private void episodes(boolean decode, ProgressListener progress) throws IOException {
        Map<String, FeatureStats> stored = dataset.storedStats();
        Map<String, FeatureStats> claimed = stored.isEmpty() ? FeatureStats.ofAll(dataset.episodes()) : stored;
        Map<Feature, RunningStats> runningStats = EpisodeCheck.runningStats(info);
        boolean whole = true;
        try (FrameReader frames = new FrameReader(
                dataset,
                column -> info.feature(column).filter(Feature::isNumeric).isPresent())) {
            int done = 0;
            for (Episode episode : dataset.episodes()) {
                EpisodeCheck check = new EpisodeCheck(
                        dataset, episode, new EpisodeQuality(info, claimed.get(Feature.ACTION)), runningStats);
                whole &= check.run(frames, decode);
                check.findings().forEach(finding -> findings.add(finding.in(episode)));
                progress.update(++done, dataset.episodes().size());
            }
        }
        if (whole && !dataset.episodes().isEmpty() && !Transaction.isUnfinished(dataset.root())) {
            statistics(claimed, stored.isEmpty(), runningStats);
        }
    }

    private void statistics(
            Map<String, FeatureStats> claimed, boolean fileIsMissing, Map<Feature, RunningStats> runningStats) {
        String advice = "; dataset merge writes a copy with fresh statistics";
        if (fileIsMissing && info.isV3()) {
            error(Dataset.STATS + " is missing, and training needs it" + advice);
            return;
        }
        for (Feature feature : info.features()) {
            FeatureStats stated = claimed.get(feature.key());
            RunningStats running = runningStats.get(feature);
            if (stated == null && (running != null || (feature.isPicture() && info.isV3()))) {
                error("there are no statistics of " + feature.key() + advice);
            } else if (stated != null && running != null) {
                FeatureStats found = running.stats(dataset.frames());
                Optional<String> wrong = EpisodeCheck.mismatch(feature, stated, found, FeatureStats.MOMENTS, 0.002);
                wrong.ifPresent(text -> error("in the dataset's statistics, " + text + advice));
                if (wrong.isEmpty() && Set.of(Feature.STATE, Feature.ACTION).contains(feature.key())) {
                    EpisodeCheck.mismatch(feature, stated, found, List.of("q01", "q99"), 0.1)
                            .ifPresent(text ->
                                    findings.add(Finding.warning("in the dataset's statistics, " + text + advice)));
                }
            }
        }
    }

    private void error(String text) {
        findings.add(Finding.error(text));
    }
}

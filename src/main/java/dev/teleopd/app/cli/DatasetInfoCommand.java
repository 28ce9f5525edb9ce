package dev.teleopd.app.cli;

import static dev.teleopd.app.cli.DatasetCommand.count;
import static dev.teleopd.app.cli.DatasetCommand.size;

import dev.teleopd.learning.dataset.edit.DeletedEpisodes;
import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.DimensionGroup;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "info", description = "Show what a dataset holds.")
final class DatasetInfoCommand implements Runnable {
    private static final int MAX_LINE_CHARS = 400;

    @Parameters(paramLabel = "DIR", description = DatasetCommand.ANY_VERSION)
    private Path directory = Path.of("");

    @Option(names = "--episodes", description = "List every episode too.")
    private boolean listEpisodes;

    @Override
    public void run() {
        Dataset dataset = Dataset.open(directory);
        DatasetInfo info = dataset.info();
        print("Format", "LeRobot " + info.version());
        print("Robot", info.robotType().isEmpty() ? "not named" : info.robotType());
        String length = size(dataset) + " at " + info.fps() + " fps, " + duration(dataset.frames(), info);
        print("Size", String.format(Locale.ROOT, "%s, %.1f MB", length, dataset.bytes() / 1e6));
        long repeated =
                dataset.episodes().stream().mapToLong(Episode::repeatedFrames).sum();
        long gaps = dataset.episodes().stream().mapToLong(Episode::gaps).sum();
        print("Quality", count(repeated, "repeated frame") + ", " + count(gaps, "gap") + " noted");
        Path aside = DatasetWriter.setAsideDirectory(directory);
        if (Files.exists(aside.resolve("meta"))) {
            print("Set aside", size(Dataset.open(aside)) + " in " + aside);
        }
        List<Integer> deleted = DeletedEpisodes.newest(dataset.root());
        if (!deleted.isEmpty()) {
            print("Deleted", "dataset delete --undo brings back " + count(deleted.size(), "episode"));
        }
        System.out.println("Features");
        info.features()
                .forEach(feature -> line("  %-34s %-9s %s", feature.key(), feature.dtype(), describe(feature, info)));
        System.out.println("Tasks");
        dataset.episodes().stream()
                .flatMap(episode -> episode.tasks().stream())
                .collect(Collectors.groupingBy(task -> task, LinkedHashMap::new, Collectors.counting()))
                .forEach((task, episodes) -> line("  %13s  %s", count(episodes, "episode"), task));
        if (listEpisodes) {
            line("%7s %7s %9s %8s %5s  %s", "Episode", "Frames", "Time", "Repeated", "Gaps", "Task");
            for (Episode episode : dataset.episodes()) {
                line(
                        "%7d %7d %9s %8d %5d  %s",
                        episode.index(),
                        episode.length(),
                        duration(episode.length(), info),
                        episode.repeatedFrames(),
                        episode.gaps(),
                        String.join("; ", episode.tasks()));
            }
        }
    }

    private static String describe(Feature feature, DatasetInfo info) {
        if (feature.isVideo()) {
            return feature.shape() + " " + info.codec(feature);
        }
        if (feature.names().isEmpty() || !List.of(Feature.STATE, Feature.ACTION).contains(feature.key())) {
            return feature.shape().toString();
        }
        return DimensionGroup.of(feature.names()).stream()
                .map(group -> group.size() == 1 ? group.name() : group.name() + " (" + group.size() + ")")
                .collect(Collectors.joining(", ", feature.shape() + " ", ""));
    }

    private static String duration(long frames, DatasetInfo info) {
        double seconds = (double) frames / info.fps();
        return seconds < 600 ? String.format(Locale.ROOT, "%.1f s", seconds) : Math.round(seconds / 60) + " min";
    }

    private static void print(String label, String value) {
        line("%-10s %s", label, value);
    }

    /** A dataset's texts must not reach the terminal as escapes. */
    @SuppressWarnings("AnnotateFormatMethod") // Its annotation is no dependency of ours.
    private static void line(String format, Object... values) {
        System.out.println(Text.oneLine(String.format(Locale.ROOT, format, values), MAX_LINE_CHARS));
    }
}

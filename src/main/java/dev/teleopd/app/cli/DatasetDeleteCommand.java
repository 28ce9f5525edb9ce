package dev.teleopd.app.cli;

import static dev.teleopd.app.cli.DatasetCommand.count;
import static java.util.Objects.requireNonNull;

import dev.teleopd.learning.dataset.edit.DatasetEditor;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.support.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "delete", description = "Delete episodes. Later ones move up; copies are kept for --undo.")
final class DatasetDeleteCommand implements Runnable {
    private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");

    @CommandLine.Spec
    private CommandLine.Model.@Nullable CommandSpec spec;

    @Parameters(index = "0", paramLabel = "DIR", description = "A LeRobot v3.0 dataset.")
    private Path directory = Path.of("");

    @Parameters(
            index = "1..*",
            paramLabel = "EPISODES",
            split = "\\s*,\\s*",
            splitSynopsisLabel = ",",
            description = "Numbers from 0, and ranges: 3 7-9.")
    private List<String> ranges = new ArrayList<>();

    @Option(names = "--undo", description = "Put back what was deleted last.")
    private boolean undo;

    @Option(names = "--purge", description = "Keep no copies, neither of these episodes nor of those deleted before.")
    private boolean purge;

    @Override
    public void run() {
        if (undo == (purge || !ranges.isEmpty())) {
            throw usage(undo ? "--undo takes neither episodes nor --purge" : "name the episodes to delete");
        }
        List<Matcher> parsed = ranges.stream().map(this::parse).toList();
        String done;
        try (DatasetEditor editor = DatasetEditor.open(directory);
                DatasetProgress progress = new DatasetProgress("Numbering anew")) {
            done = undo
                    ? "Put back " + count(editor.undoDelete(progress).size(), "episode")
                    : delete(editor, parsed, progress);
            done += "; now " + DatasetCommand.size(editor.dataset());
        }
        System.out.println(done + (undo || purge ? "" : ". --undo puts them back, --purge frees their space"));
    }

    private String delete(DatasetEditor editor, List<Matcher> parsed, ProgressListener progress) {
        List<Episode> episodes = parsed.stream()
                .flatMap(range ->
                        IntStream.rangeClosed(first(range), last(range)).mapToObj(editor.dataset()::episode))
                .distinct()
                .toList();
        if (!episodes.isEmpty()) {
            editor.delete(episodes, !purge, progress);
        }
        if (purge) {
            editor.purge();
        }
        return episodes.isEmpty() ? "Purged what was deleted" : "Deleted " + count(episodes.size(), "episode");
    }

    private Matcher parse(String text) {
        Matcher range = RANGE.matcher(text);
        if (!range.matches() || last(range) < first(range)) {
            throw usage(Text.quote(text) + " is no episode's number and no range such as 7-9");
        }
        return range;
    }

    private static int first(Matcher range) {
        return Integer.parseInt(range.group(1));
    }

    private static int last(Matcher range) {
        return range.group(2) == null ? first(range) : Integer.parseInt(range.group(2));
    }

    private CommandLine.ParameterException usage(String message) {
        return new CommandLine.ParameterException(requireNonNull(spec).commandLine(), message);
    }
}

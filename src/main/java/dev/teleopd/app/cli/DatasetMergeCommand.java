package dev.teleopd.app.cli;

import dev.teleopd.learning.dataset.edit.DatasetMerge;
import dev.teleopd.learning.dataset.read.Dataset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "merge", description = "Copy datasets with the same features into one new v3.0 dataset.")
final class DatasetMergeCommand implements Runnable {
    @Parameters(paramLabel = "DIR", arity = "1..*", description = "LeRobot datasets, v3.0 or v2.1, in order.")
    private List<Path> inputs = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "NEW",
            required = true,
            description = "The directory to create.")
    private Path output = Path.of("");

    @Override
    public void run() {
        Dataset merged;
        try (DatasetProgress progress = new DatasetProgress("Merging")) {
            merged =
                    DatasetMerge.into(output, inputs.stream().map(Dataset::open).toList(), progress);
        }
        System.out.println("Wrote " + DatasetCommand.size(merged) + " to " + output);
    }
}

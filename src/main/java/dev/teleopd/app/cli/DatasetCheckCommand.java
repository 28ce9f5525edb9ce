package dev.teleopd.app.cli;

import dev.teleopd.learning.dataset.check.DatasetCheck;
import dev.teleopd.learning.dataset.check.Finding;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.support.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "check",
        description = "Read all of a dataset, and report its errors and its poor episodes.")
final class DatasetCheckCommand implements Callable<Integer> {
    @Parameters(paramLabel = "DIR", description = "A LeRobot dataset, v3.0 or v2.1.")
    private Path directory = Path.of("");

    @Option(names = "--quick", description = "Count and time the videos' frames, but do not decode them.")
    private boolean quick;

    @Option(names = "--strict", description = "Exit with 1 on warnings too.")
    private boolean strict;

    @Override
    public Integer call() {
        Dataset dataset = Dataset.open(directory);
        List<Finding> findings;
        try (DatasetProgress progress = new DatasetProgress("Checking")) {
            findings = DatasetCheck.of(dataset, !quick, progress);
        }
        findings.forEach(finding ->
                System.out.println((finding.isError() ? "error: " : "warning: ") + Text.oneLine(finding.text(), 1000)));
        long errors = findings.stream().filter(Finding::isError).count();
        System.out.println(DatasetCommand.size(dataset) + ": " + DatasetCommand.count(errors, "error") + ", "
                + DatasetCommand.count(findings.size() - errors, "warning"));
        return (strict ? findings.size() : errors) > 0 ? 1 : 0;
    }
}

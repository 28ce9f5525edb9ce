package dev.teleopd.app.cli;

import dev.teleopd.learning.dataset.check.DatasetCheck;
import dev.teleopd.learning.dataset.check.Finding;
import dev.teleopd.learning.dataset.edit.DatasetAccess;
import dev.teleopd.learning.dataset.edit.DatasetMerge;
import dev.teleopd.learning.dataset.export.Gr00tExport;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.server.http.WebServer;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The subcommands that only call the dataset packages and print the outcome are methods here. */
@Command(
        name = "dataset",
        description = "Inspect, check, edit and convert LeRobot datasets.",
        subcommands = {DatasetInfoCommand.class, DatasetDeleteCommand.class})
final class DatasetCommand {
    static final String ANY_VERSION = "A LeRobot dataset, v3.0 or v2.1.";
    private static final String TO_CREATE = "The directory to create.";

    enum ExportFormat {
        GR00T
    }

    @Command(name = "check", description = "Read all of a dataset, and report its errors and its poor episodes.")
    int check(
            @Parameters(paramLabel = "DIR", description = ANY_VERSION) Path directory,
            @Option(names = "--quick", description = "Count and time the videos' frames, but do not decode them.")
                    boolean quick,
            @Option(names = "--strict", description = "Exit with 1 on warnings too.") boolean strict) {
        Dataset dataset = Dataset.open(directory);
        List<Finding> findings;
        try (DatasetProgress progress = new DatasetProgress("Checking")) {
            findings = DatasetCheck.of(dataset, !quick, progress);
        }
        findings.forEach(finding ->
                System.out.println((finding.isError() ? "error: " : "warning: ") + Text.oneLine(finding.text(), 1000)));
        long errors = findings.stream().filter(Finding::isError).count();
        System.out.println(
                size(dataset) + ": " + count(errors, "error") + ", " + count(findings.size() - errors, "warning"));
        return (strict ? findings.size() : errors) > 0 ? 1 : 0;
    }

    @Command(name = "merge", description = "Copy datasets with the same features into one new v3.0 dataset.")
    void merge(
            @Parameters(paramLabel = "DIR", arity = "1..*", description = "LeRobot datasets, v3.0 or v2.1, in order.")
                    List<Path> inputs,
            @Option(
                            names = {"-o", "--output"},
                            paramLabel = "NEW",
                            required = true,
                            description = TO_CREATE)
                    Path output) {
        Dataset merged;
        try (DatasetProgress progress = new DatasetProgress("Merging")) {
            merged =
                    DatasetMerge.into(output, inputs.stream().map(Dataset::open).toList(), progress);
        }
        System.out.println("Wrote " + size(merged) + " to " + output);
    }

    @Command(name = "export", description = "Copy a dataset into the layout that another trainer reads.")
    void export(
            @Parameters(index = "0", paramLabel = "DIR", description = ANY_VERSION) Path directory,
            @Option(
                            names = "--format",
                            paramLabel = "gr00t",
                            required = true,
                            description = "LeRobot v2.1 with GR00T's modality files.")
                    ExportFormat format,
            @Parameters(index = "1", paramLabel = "OUT", description = TO_CREATE) Path output) {
        Dataset dataset = Dataset.open(directory);
        try (DatasetProgress progress = new DatasetProgress("Exporting")) {
            Gr00tExport.write(dataset, output, progress);
        }
        System.out.println("Wrote " + size(dataset) + " to " + output + " for " + format + "; its modality config is "
                + output.resolve(Gr00tExport.CONFIG_FILE));
    }

    @Command(name = "view", description = "Show a dataset's episodes in a browser on this machine.")
    void view(
            @Parameters(paramLabel = "DIR", description = ANY_VERSION) Path directory,
            @Option(names = "--port", paramLabel = "PORT", description = "On loopback. Default: any free one.")
                    int port)
            throws InterruptedException {
        if (port < 0 || port > 0xFFFF) {
            throw new ConfigException("--port must be from 0 to 65535");
        }
        DatasetAccess dataset = DatasetAccess.at(directory);
        String secret = UUID.randomUUID().toString().replace("-", "");
        try (WebServer server = WebServer.local(port, secret)) {
            server.showEpisodes(dataset);
            String address = "127.0.0.1:" + server.port();
            System.out.println(size(dataset.dataset()) + " at http://" + address + "/" + secret + "/");
            System.out.println(
                    "From another machine, first run there: ssh -L " + server.port() + ":" + address + " THIS_HOST");
            System.out.println("Ctrl+C ends it.");
            Thread.currentThread().join();
        }
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    static String size(Dataset dataset) {
        return count(dataset.episodes().size(), "episode") + ", " + count(dataset.frames(), "frame");
    }
}

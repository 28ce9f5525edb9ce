package dev.teleopd.app.cli;

import dev.teleopd.learning.dataset.export.Gr00tExport;
import dev.teleopd.learning.dataset.read.Dataset;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "export", description = "Copy a dataset into the layout that another trainer reads.")
final class DatasetExportCommand implements Runnable {
    enum Format {
        GR00T
    }

    @Parameters(index = "0", paramLabel = "DIR", description = "A LeRobot dataset, v3.0 or v2.1.")
    private Path directory = Path.of("");

    @Option(
            names = "--format",
            paramLabel = "gr00t",
            required = true,
            description = "LeRobot v2.1 with GR00T's modality files.")
    private Format format = Format.GR00T;

    @Parameters(index = "1", paramLabel = "OUT", description = "The directory to create.")
    private Path output = Path.of("");

    @Override
    public void run() {
        Dataset dataset = Dataset.open(directory);
        try (DatasetProgress progress = new DatasetProgress("Exporting")) {
            Gr00tExport.write(dataset, output, progress);
        }
        System.out.println("Wrote " + DatasetCommand.size(dataset) + " to " + output + " for " + format
                + "; its modality config is " + output.resolve(Gr00tExport.CONFIG_FILE));
    }
}

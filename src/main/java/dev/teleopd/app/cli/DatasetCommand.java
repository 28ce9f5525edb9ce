package dev.teleopd.app.cli;

import dev.teleopd.learning.dataset.read.Dataset;
import picocli.CommandLine;

@CommandLine.Command(
        name = "dataset",
        description = "Inspect, check, edit and convert LeRobot datasets.",
        subcommands = {
            DatasetInfoCommand.class,
            DatasetCheckCommand.class,
            DatasetDeleteCommand.class,
            DatasetMergeCommand.class,
            DatasetExportCommand.class,
            DatasetViewCommand.class
        })
final class DatasetCommand {
    private DatasetCommand() {}

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    static String size(Dataset dataset) {
        return count(dataset.episodes().size(), "episode") + ", " + count(dataset.frames(), "frame");
    }
}

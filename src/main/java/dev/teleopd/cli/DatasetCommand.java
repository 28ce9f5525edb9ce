package dev.teleopd.cli;

import picocli.CommandLine;

@CommandLine.Command(name = "dataset", description = "Work on recordings.")
final class DatasetCommand {}

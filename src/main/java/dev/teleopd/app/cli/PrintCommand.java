package dev.teleopd.app.cli;

import dev.teleopd.app.config.HandleReader;
import dev.teleopd.app.print.PaperSize;
import dev.teleopd.app.print.Printout;
import dev.teleopd.control.tracking.HandleShape;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "print",
        description = "Write PDFs of the paper handles, the stickers and the calibration board.")
final class PrintCommand implements Runnable {
    @Parameters(paramLabel = "DIR", arity = "0..1", description = "Where to write them. Default: here.")
    private Path directory = Path.of("");

    @Option(names = "--paper", paramLabel = "a4|letter", description = "Default: both.")
    private @Nullable PaperSize paper;

    @Option(names = "--handle", paramLabel = "FILE", description = "The marker handle's geometry. Default: astra.")
    private String handle = "astra";

    @Override
    public void run() {
        HandleShape shape = HandleReader.read(handle);
        for (Printout printout : Printout.values()) {
            for (PaperSize size : paper == null ? List.of(PaperSize.values()) : List.of(paper)) {
                Path file = directory.resolve(printout.fileName(size));
                printout.pdf(size, shape)
                        .ifPresentOrElse(
                                pdf -> write(file, pdf),
                                () -> System.err.println("teleopd: no " + file
                                        + ": the paper handle does not fold into this shape; use the stickers"));
            }
        }
    }

    private void write(Path file, byte[] pdf) {
        try {
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
            Files.write(file, pdf);
        } catch (IOException e) {
            throw new Failure("cannot write " + file + ": " + Text.reason(e) + "; name another directory", e);
        }
        System.out.println(file);
    }
}

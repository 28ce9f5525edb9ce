package dev.teleopd.support;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Writes a file that only its owner can read, so that it is whole or absent at every instant. */
public final class PrivateFile {
    private PrivateFile() {}

    public static void write(Path file, String text) {
        try {
            Path directory = requireNonNull(file.toAbsolutePath().getParent());
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
            // A temporary file is born with mode 0600.
            Path draft = Files.createTempFile(directory, ".draft", null);
            try {
                Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new ConfigException(
                    "cannot write " + file + ": " + Text.reason(e) + "; give a writable directory with --state-dir", e);
        }
    }
}

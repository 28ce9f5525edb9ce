package dev.teleopd.support;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.PatternSyntaxException;

/** Lists devices by a pattern. */
public final class Glob {
    private Glob() {}

    /** What exists and matches the glob in the path's last part, sorted. */
    public static List<Path> matching(Path pattern) throws IOException {
        List<Path> found = new ArrayList<>();
        try (DirectoryStream<Path> entries =
                Files.newDirectoryStream(pattern.resolve("..").normalize(), String.valueOf(pattern.getFileName()))) {
            entries.forEach(found::add);
        } catch (NoSuchFileException | NotDirectoryException e) {
            // udev removes the directory with its last device.
        } catch (PatternSyntaxException e) {
            throw new IOException(
                    "The setting " + pattern + " is no pattern: " + e.getDescription() + ". Correct it", e);
        }
        return found.stream().filter(Files::exists).sorted().toList();
    }
}

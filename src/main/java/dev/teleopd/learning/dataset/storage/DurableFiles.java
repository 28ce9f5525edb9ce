package dev.teleopd.learning.dataset.storage;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** File operations that have to last. */
public final class DurableFiles {
    /** All that is ours and not lerobot's lies in this folder of a dataset. */
    public static final String TELEOPD_FOLDER = ".teleopd";

    /** Work with files that gives a result. */
    public interface Work<T> {
        T run() throws IOException;
    }

    private DurableFiles() {}

    public static Path withParent(Path file) throws IOException {
        Path parent = requireNonNull(file.getParent());
        if (!Files.isDirectory(parent)) {
            Files.createDirectories(parent);
        }
        return file;
    }

    /** Of a file or a directory. */
    public static void sync(Path path) throws IOException {
        // Unlike a FileChannel, this one is not closed when the thread is interrupted.
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(path, StandardOpenOption.READ)) {
            channel.force(true);
        }
    }

    public static void syncTree(Path root) throws IOException {
        for (Path path : tree(root)) {
            sync(path);
        }
    }

    /** The file is whole or as it was at every instant, and on the disk afterwards. */
    public static void replace(Path file, JsonNode json) throws IOException {
        Path temporary = file.resolveSibling(file.getFileName() + ".draft");
        JsonFiles.write(temporary, json);
        sync(temporary);
        Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        sync(requireNonNull(file.getParent()));
    }

    /** No file of a dataset is ever changed in place, so two names can share one. */
    public static void linkOrCopy(Path file, Path target) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException(file + " is missing");
        }
        withParent(target);
        try {
            Files.createLink(target, file.toRealPath());
        } catch (IOException | UnsupportedOperationException notHere) {
            Files.copy(file, target);
        }
    }

    public static void deleteTree(Path root) throws IOException {
        for (Path path : tree(root)) {
            Files.delete(path);
        }
    }

    /** Sorted by name; empty if there is no such directory. */
    public static List<Path> list(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.sorted().toList();
        }
    }

    /** What lerobot takes for the parts of one table. */
    public static List<Path> tables(Path directory) throws IOException {
        List<Path> tables = new ArrayList<>();
        for (Path chunk : list(directory)) {
            list(chunk).stream()
                    .filter(file -> file.toString().endsWith(".parquet"))
                    .forEach(tables::add);
        }
        return tables;
    }

    /** Children before their parents. Links are not followed. */
    public static List<Path> tree(Path root) throws IOException {
        if (!Files.exists(root, LinkOption.NOFOLLOW_LINKS)) {
            return List.of();
        }
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.sorted(Comparator.reverseOrder()).toList();
        } catch (UncheckedIOException e) {
            throw new IOException(Text.reason(e), e);
        }
    }

    /** A path that a dataset's own files name must not lead out of it. */
    public static Path inside(Path root, String relative) throws IOException {
        try {
            Path path = root.resolve(relative).normalize();
            if (path.startsWith(root) && !path.equals(root)) {
                return path;
            }
        } catch (InvalidPathException e) {
            throw new IOException(Text.quote(relative) + " is no path", e);
        }
        throw new IOException("the path " + Text.quote(relative) + " leads out of the dataset");
    }

    /** {@code doing} follows "cannot" in the message of a {@link Failure}. */
    public static <T> T attempt(String doing, Work<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw failure(doing, e);
        }
    }

    public static Failure failure(String doing, IOException error) {
        String reason = Text.reason(error);
        if (reason.contains("No space left") || reason.contains("quota exceeded")) {
            return new Failure("cannot " + doing + ": the disk is full; free some space", error);
        }
        boolean namesNoFile = error instanceof AccessDeniedException || error instanceof NoSuchFileException;
        return new Failure("cannot " + doing + ": " + (namesNoFile ? error.getMessage() + ": " : "") + reason, error);
    }
}

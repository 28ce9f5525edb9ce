package dev.teleopd.hardware.serial;

import dev.teleopd.support.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the process that has a port open. Linux shows only those of the same user, except to root. */
final class PortUsers {
    /** Whoever holds this is the far end of a pseudo-terminal, such as a bridge to a port on another machine. */
    private static final Path TERMINAL_MASTER = Path.of("/dev/ptmx");

    private PortUsers() {}

    static Optional<String> find(Path port) throws IOException {
        Path device = port.toRealPath();
        return ProcessHandle.allProcesses()
                .filter(process -> {
                    Set<Path> open = openFiles(process.pid());
                    return open.contains(device) && !open.contains(TERMINAL_MASTER);
                })
                .findFirst()
                .map(process -> "process " + process.pid() + " (" + name(process.pid()) + ")");
    }

    private static Set<Path> openFiles(long pid) {
        Set<Path> open = new HashSet<>();
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + pid + "/fd"))) {
            descriptors.forEach(descriptor -> target(descriptor).ifPresent(open::add));
        } catch (IOException | UncheckedIOException e) {
            // It is another user's, or has ended.
        }
        return open;
    }

    private static Optional<Path> target(Path descriptor) {
        try {
            return Optional.of(Files.readSymbolicLink(descriptor));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static String name(long pid) {
        try {
            return Text.oneLine(
                    Files.readString(Path.of("/proc/" + pid + "/comm")).strip(), 40);
        } catch (IOException e) {
            return "unknown";
        }
    }
}

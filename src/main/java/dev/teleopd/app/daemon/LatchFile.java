package dev.teleopd.app.daemon;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the emergency stop's latch on disk, from a thread of its own. That the file exists is the latch, whatever it
 * holds: one that a power loss has torn still counts, and a release needs no free space.
 */
public final class LatchFile implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LatchFile.class);
    private static final int VERSION = 1;
    private static final long RETRY_MILLIS = 1000;
    /** Counted from the last change, so that it passes while the daemon's other parts close. */
    private static final long CLOSE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Path directory;
    private final Path file;
    private boolean latched;
    private long changes;
    private long attemptedChanges;
    private long changedAtNanos = System.nanoTime();
    private Optional<String> failure = Optional.empty();
    private boolean closed;

    LatchFile(Path stateDirectory) {
        this.directory = stateDirectory;
        this.file = path(stateDirectory);
        this.latched = isLatchedIn(stateDirectory);
    }

    public static Path path(Path stateDirectory) {
        return stateDirectory.resolve("emergency-stop.json");
    }

    /** Also true if the directory cannot be read, since the latch may be there. */
    public static boolean isLatchedIn(Path stateDirectory) {
        return !Files.notExists(path(stateDirectory), NOFOLLOW_LINKS);
    }

    /** Nothing is written before this. {@code warn} gets each new reason why the file could not be changed. */
    void start(Consumer<String> warn) {
        Threads.create("latch-file", () -> run(warn)).start();
    }

    /** What the file says, or is about to say. */
    synchronized boolean isLatched() {
        return latched;
    }

    /** Never waits for the disk. */
    synchronized void set(boolean isLatched) {
        latched = isLatched;
        changes++;
        changedAtNanos = System.nanoTime();
        notifyAll();
    }

    /** Why a restart would not find the latch as it is now. */
    synchronized Optional<String> problem() {
        return attemptedChanges < changes && System.nanoTime() - changedAtNanos > STALL_NANOS
                ? Optional.of(stalled())
                : failure;
    }

    /** Waits for the changes so far, and returns why they are not on the disk by the deadline. */
    synchronized Optional<String> awaitSaved(long deadlineNanos) throws InterruptedException {
        long awaited = changes;
        while (attemptedChanges < awaited) {
            if (deadlineNanos - System.nanoTime() <= 0) {
                return Optional.of(stalled());
            }
            TimeUnit.NANOSECONDS.timedWait(this, deadlineNanos - System.nanoTime());
        }
        return failure;
    }

    @Override
    public synchronized void close() {
        closed = true;
        notifyAll();
        try {
            awaitSaved(changedAtNanos + CLOSE_NANOS).ifPresent(LOG::warn);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run(Consumer<String> warn) {
        try {
            while (awaitWork()) {
                long attempt;
                boolean wanted;
                synchronized (this) {
                    attempt = changes;
                    wanted = latched;
                }
                Optional<String> outcome = save(wanted);
                boolean news;
                synchronized (this) {
                    news = !outcome.equals(failure);
                    failure = outcome;
                    attemptedChanges = attempt;
                    notifyAll();
                }
                if (news && outcome.isPresent()) {
                    LOG.warn("{}", outcome.get());
                    warn.accept(outcome.get());
                }
            }
        } catch (InterruptedException e) {
            LOG.warn("The emergency stop's latch is no longer saved: its thread was interrupted");
        }
    }

    /** False once it is closed and nothing waits. */
    private synchronized boolean awaitWork() throws InterruptedException {
        while (attemptedChanges == changes && !closed) {
            wait(failure.isPresent() ? RETRY_MILLIS : 0);
            if (failure.isPresent() && !closed) {
                return true;
            }
        }
        return attemptedChanges < changes;
    }

    private Optional<String> save(boolean wanted) {
        try {
            if (!wanted) {
                Files.deleteIfExists(file);
            } else if (!Files.exists(file, NOFOLLOW_LINKS)) {
                if (!Files.isDirectory(directory)) {
                    Files.createDirectories(directory);
                    sync(directory.resolve(".."));
                }
                String text = Json.object()
                                .put("version", VERSION)
                                .put("latchedAt", Instant.now().toString()) + "\n";
                Files.writeString(file, text, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
            }
            if (Files.isDirectory(directory)) {
                sync(directory);
            }
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(consequence(wanted) + "cannot " + (wanted ? "write " : "delete ") + file + ": "
                    + Text.reason(e) + "; check the state directory");
        }
    }

    private String stalled() {
        return consequence(latched) + "the disk of " + directory + " does not answer";
    }

    private static String consequence(boolean wanted) {
        return wanted ? "A restart may release the emergency stop: " : "A restart may latch the emergency stop again: ";
    }

    /** A file's name survives a power loss only once its directory is synced. */
    private static void sync(Path folder) throws IOException {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        }
    }
}

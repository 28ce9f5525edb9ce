package dev.teleopd.learning.dataset.storage;

import dev.teleopd.support.Failure;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a second writer out of a dataset. The system lets go of it when the process dies. */
public final class WriterLock implements Closeable {
    /** Closing any descriptor of a file drops the process's lock on it, so a second one must never be opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final RandomAccessFile file;
    private boolean closed;

    private WriterLock(Path path, RandomAccessFile file) {
        this.path = path;
        this.file = file;
    }

    public static WriterLock acquire(Path root) throws IOException {
        Path path = Files.createDirectories(root.resolve(DurableFiles.TELEOPD_FOLDER))
                .toRealPath()
                .resolve("lock");
        if (HELD.add(path)) {
            WriterLock lock;
            try {
                lock = new WriterLock(path, new RandomAccessFile(path.toFile(), "rw"));
            } catch (IOException e) {
                HELD.remove(path);
                throw e;
            }
            boolean taken = false;
            try {
                taken = lock.file.getChannel().tryLock() != null;
            } finally {
                if (!taken) {
                    lock.close();
                }
            }
            if (taken) {
                return lock;
            }
        }
        throw new Failure("another teleopd is writing to " + root + "; stop it first, or use its own page of episodes");
    }

    /** A second call does nothing, since the lock may be another writer's by then. */
    @Override
    public synchronized void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        try {
            file.close();
        } finally {
            HELD.remove(path);
        }
    }
}

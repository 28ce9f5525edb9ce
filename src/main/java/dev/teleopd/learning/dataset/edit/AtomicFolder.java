package dev.teleopd.learning.dataset.edit;

import static java.util.Objects.requireNonNull;

import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.support.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** Builds a folder under another name, so that it appears whole or not at all. */
public final class AtomicFolder {
    @FunctionalInterface
    public interface Contents {
        void writeInto(Path folder) throws IOException;
    }

    private AtomicFolder() {}

    public static void build(Path output, List<Dataset> inputs, Contents contents) throws IOException {
        Path target = output.toAbsolutePath().normalize();
        if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)
                && (!Files.isDirectory(target, LinkOption.NOFOLLOW_LINKS)
                        || !DurableFiles.list(target).isEmpty())) {
            throw new Failure(target + " exists; name a new directory");
        }
        for (Dataset input : inputs) {
            if (target.startsWith(input.root())) {
                throw new Failure(target + " lies inside the dataset " + input.root() + "; name a directory beside it");
            }
        }
        Path partial = target.resolveSibling("." + target.getFileName() + ".partial");
        try {
            DurableFiles.deleteTree(partial);
            contents.writeInto(Files.createDirectory(DurableFiles.withParent(partial)));
            DurableFiles.syncTree(partial);
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            DurableFiles.sync(requireNonNull(target.getParent()));
        } finally {
            DurableFiles.deleteTree(partial);
        }
    }
}

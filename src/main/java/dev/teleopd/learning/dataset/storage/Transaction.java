package dev.teleopd.learning.dataset.storage;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.support.Json;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A change to a dataset that happens wholly or not at all. New files are written in a stage, and reach the disk before
 * a journal does that lists the renames. From then on the change counts: whoever finds the journal finishes it.
 */
public final class Transaction implements Closeable {
    private static final int VERSION = 1;
    private static final String FOLDER = DurableFiles.TELEOPD_FOLDER + "/change";
    private static final String JOURNAL = FOLDER + "/journal.json";

    private final Path root;
    private final Runnable afterStep;
    private final ObjectNode journal = Json.object().put("version", VERSION);
    private final ArrayNode steps = journal.putArray("steps");

    /** The caller holds the lock. {@code afterStep} runs at each instant at which the disk has changed. */
    public Transaction(Path root, Runnable afterStep) throws IOException {
        this.root = root;
        this.afterStep = afterStep;
        finish(root, afterStep);
        Files.createDirectories(stage());
        Files.createDirectories(root.resolve(FOLDER + "/old"));
    }

    public static boolean isUnfinished(Path root) {
        return Files.exists(root.resolve(JOURNAL));
    }

    /** Completes a change that counts, and clears away one that does not. Each rename can be tried twice. */
    public static void finish(Path root, Runnable afterStep) throws IOException {
        if (isUnfinished(root)) {
            ObjectNode journal = JsonFiles.read(root.resolve(JOURNAL));
            if (journal.path("version").asInt() != VERSION) {
                throw new IOException("a newer teleopd left a change unfinished; let that one open it");
            }
            Set<Path> unsynced = new LinkedHashSet<>();
            int number = 0;
            for (JsonNode step : journal.path("steps")) {
                boolean put = step.has("put");
                String name = step.path(put ? "put" : "remove").asText();
                Path live = DurableFiles.inside(root, name);
                Path aside = DurableFiles.inside(root, FOLDER + (put ? "/new/" + name : "/old/" + number++));
                Path from = put ? aside : live;
                if (Files.exists(from) && (put || !Files.exists(aside))) {
                    boolean directory = Files.isDirectory(from);
                    requireWithin(root, from);
                    Files.move(from, requireWithin(root, put ? live : aside), StandardCopyOption.ATOMIC_MOVE);
                    unsynced.add(live.getParent());
                    // Files must land in order. Folders are swapped without a pause, as nothing loads meanwhile.
                    if (!directory) {
                        sync(unsynced);
                    }
                    afterStep.run();
                }
            }
            sync(unsynced);
            Files.delete(root.resolve(JOURNAL));
            DurableFiles.sync(root.resolve(FOLDER));
            afterStep.run();
        }
        DurableFiles.deleteTree(root.resolve(FOLDER));
    }

    /** Mirrors the dataset's folder. */
    public Path stage() {
        return root.resolve(FOLDER + "/new");
    }

    /** Moves what was staged under this name into the dataset, if anything was. A folder's place must be free. */
    public void put(String name) {
        if (Files.exists(stage().resolve(name))) {
            steps.addObject().put("put", name);
        }
    }

    public void remove(String name) {
        if (Files.exists(root.resolve(name))) {
            steps.addObject().put("remove", name);
        }
    }

    public void commit() throws IOException {
        // Making a folder takes space, which may be gone once the change counts.
        Set<Path> folders = new LinkedHashSet<>(List.of(root.resolve(DurableFiles.TELEOPD_FOLDER)));
        for (JsonNode step : steps) {
            Path target =
                    root.resolve(step.path(step.has("put") ? "put" : "remove").asText());
            requireWithin(root, DurableFiles.withParent(target));
            for (Path up = target.getParent(); up != null && up.startsWith(root); up = up.getParent()) {
                folders.add(up);
            }
        }
        DurableFiles.syncTree(root.resolve(FOLDER));
        sync(folders);
        afterStep.run();
        DurableFiles.replace(root.resolve(JOURNAL), journal);
        afterStep.run();
        finish(root, afterStep);
    }

    @Override
    public void close() throws IOException {
        if (!isUnfinished(root)) {
            DurableFiles.deleteTree(root.resolve(FOLDER));
        }
    }

    /** A journal may come with a downloaded dataset, and so may links. */
    private static Path requireWithin(Path root, Path path) throws IOException {
        if (!requireNonNull(path.getParent()).toRealPath().startsWith(root.toRealPath())) {
            throw new IOException(path.getParent() + " is a link that leads out of the dataset");
        }
        return path;
    }

    private static void sync(Set<Path> folders) throws IOException {
        for (Path folder : folders) {
            DurableFiles.sync(folder);
        }
        folders.clear();
    }
}

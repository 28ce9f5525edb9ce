package dev.teleopd.learning.dataset.edit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.DatasetQuantiles;
import dev.teleopd.learning.dataset.read.FrameReader;
import dev.teleopd.learning.dataset.read.StoredEpisode;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.storage.JsonFiles;
import dev.teleopd.learning.dataset.storage.Transaction;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What was deleted from a dataset, until it is purged: for each deletion a small dataset, and where its episodes were. */
public final class DeletedEpisodes {
    static final String FOLDER = DurableFiles.TELEOPD_FOLDER + "/deleted";

    private static final String INDICES_FILE = "places.json";

    private DeletedEpisodes() {}

    /** The indices that the episodes of the newest deletion had; none if there is nothing to undo. */
    public static List<Integer> newest(Path root) {
        return DurableFiles.attempt("read what was deleted", () -> {
            Optional<String> name = newestName(root);
            if (name.isEmpty()) {
                return List.of();
            }
            JsonNode json = JsonFiles.read(root.resolve(name.get()).resolve(INDICES_FILE));
            return json.path("episodes").valueStream().map(JsonNode::asInt).toList();
        });
    }

    static Optional<String> newestName(Path root) throws IOException {
        int number = newestNumber(root);
        return number == 0 ? Optional.empty() : Optional.of(FOLDER + "/" + number);
    }

    /** Stages the copies, and returns the name to put. An episode that cannot be read cannot be copied either. */
    static String stage(Transaction change, Dataset dataset, List<Episode> removed) throws IOException {
        String name = FOLDER + "/" + (newestNumber(dataset.root()) + 1);
        Path folder = change.stage().resolve(name);
        StagedDataset staged = new StagedDataset(folder, dataset.info().asV3());
        DatasetQuantiles quantiles = new DatasetQuantiles(dataset.info());
        ObjectNode json = Json.object().put("version", 1);
        ArrayNode indices = json.putArray("episodes");
        for (Episode episode : removed) {
            try (FrameReader frames = new FrameReader(dataset, column -> true)) {
                staged.add(new StoredEpisode(frames, episode), quantiles::add);
            } catch (IOException e) {
                throw new IOException(
                        Text.reason(e) + "; dataset delete --purge deletes episode " + episode.index()
                                + " without keeping a copy",
                        e);
            }
            indices.add(episode.index());
        }
        staged.finish(quantiles, episode -> true, folder);
        JsonFiles.write(folder.resolve(INDICES_FILE), json);
        return name;
    }

    private static int newestNumber(Path root) throws IOException {
        return DurableFiles.list(root.resolve(FOLDER)).stream()
                .map(path -> String.valueOf(path.getFileName()))
                .filter(name -> name.matches("\\d{1,9}"))
                .mapToInt(Integer::parseInt)
                .max()
                .orElse(0);
    }
}

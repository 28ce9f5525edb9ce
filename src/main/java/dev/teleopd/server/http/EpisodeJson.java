package dev.teleopd.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.learning.dataset.edit.DeletedEpisodes;
import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.format.DimensionGroup;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.EpisodeData;
import dev.teleopd.learning.dataset.storage.JsonFiles;
import dev.teleopd.support.Json;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.BitSet;
import java.util.List;

/** A dataset as the page of episodes reads it. */
final class EpisodeJson {
    private EpisodeJson() {}

    /** Not the index alone: a page that has not yet heard of a deletion would mean another episode by it. */
    static String id(Episode episode) {
        return episode.index() + "-" + Long.toHexString(episode.fingerprint());
    }

    static ObjectNode list(Dataset dataset, Role role) {
        DatasetInfo info = dataset.info();
        ObjectNode json = Json.object()
                .put("name", String.valueOf(dataset.root().getFileName()))
                .put("version", info.version())
                .put("fps", info.fps())
                .put("mayEdit", role == Role.OPERATOR && info.isV3())
                .put("holdsSubtasks", info.holdsSubtasks());
        DeletedEpisodes.newest(dataset.root()).forEach(json.putArray("deleted")::add);
        dataset.subtasks().forEach(json.putArray("subtasks")::add);
        ArrayNode episodes = json.putArray("episodes");
        for (Episode episode : dataset.episodes()) {
            episodes.addObject()
                    .put("id", id(episode))
                    .put("index", episode.index())
                    .put("length", episode.length())
                    .put("task", String.join("; ", episode.tasks()))
                    .put("repeatedFrames", episode.repeatedFrames())
                    .put("gaps", episode.gaps());
        }
        return json;
    }

    /** The length of a JSON header, the header, then each frame's state and action as floats; all little-endian. */
    static ByteBuffer detail(Dataset dataset, Episode episode) {
        EpisodeData numbers = dataset.trajectory(episode.index());
        ObjectNode json = Json.object();
        groups(json.putArray("state"), numbers.stateNames());
        groups(json.putArray("action"), numbers.actionNames());
        ArrayNode cameras = json.putArray("cameras");
        for (Feature video : dataset.info().videos()) {
            Episode.Clip clip = requireNonNull(episode.clips().get(video.key()));
            cameras.addObject().put("name", video.cameraName()).put("from", clip.fromSeconds());
        }
        json.set("subtasks", JsonFiles.tree(numbers.subtasks()));
        ArrayNode interventions = json.putArray("interventions");
        BitSet taken = numbers.interventions();
        for (int start = taken.nextSetBit(0); start >= 0; start = taken.nextSetBit(taken.nextClearBit(start))) {
            interventions.addArray().add(start).add(taken.nextClearBit(start));
        }

        byte[] header = json.toString().getBytes(UTF_8);
        int floats = numbers.length()
                * (numbers.stateNames().size() + numbers.actionNames().size());
        ByteBuffer body = ByteBuffer.allocate(Integer.BYTES + header.length + floats * Float.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        FloatBuffer values = body.putInt(header.length).put(header).asFloatBuffer();
        for (int frame = 0; frame < numbers.length(); frame++) {
            values.put(numbers.states().get(frame)).put(numbers.actions().get(frame));
        }
        return body.rewind();
    }

    private static void groups(ArrayNode into, List<String> names) {
        for (DimensionGroup group : DimensionGroup.of(names)) {
            ObjectNode entry = into.addObject().put("name", group.name()).put("isPose", group.isPose());
            group.parts().forEach(entry.putArray("parts")::add);
        }
    }
}

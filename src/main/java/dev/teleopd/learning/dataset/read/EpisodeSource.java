package dev.teleopd.learning.dataset.read;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.FeatureStats;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.schema.Type;

/** An episode on its way into a dataset: freshly recorded, or from another. */
public interface EpisodeSource {
    List<Type> columns() throws IOException;

    /** The sink may change the rows. */
    void rows(FrameReader.Sink sink) throws IOException;

    /** What the rows' {@code task_index} counts in. */
    List<String> tasks();

    /** The text that a row's {@code subtask_index} stands for, if that is known. */
    Optional<String> subtaskOf(JsonNode row);

    /** Makes a file that holds just this episode's pictures. */
    void video(String key, Path target) throws IOException;

    /** Asked after the rows were read. */
    Optional<FeatureStats> pictureStats(String key) throws IOException;

    Episode.Extras extras();
}

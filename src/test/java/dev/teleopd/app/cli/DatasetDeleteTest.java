package dev.teleopd.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.learning.dataset.Recordings;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class DatasetDeleteTest {
    @TempDir
    Path directory;

    @Test
    void takesNumbersAndRangesAndNothingElse() {
        try (DatasetWriter writer = Recordings.open(directory, Recordings.SCHEMA)) {
            IntStream.rangeClosed(1, 5).forEach(length -> Recordings.save(writer, length, length));
        }
        for (String mistake : List.of("", "3-1", "one", "1 --undo", "--undo --purge")) {
            assertThatThrownBy(() -> delete(mistake)).as(mistake).isInstanceOf(CommandLine.ParameterException.class);
        }
        assertThatThrownBy(() -> delete("0 3-999999999")).hasMessageContaining("no episode 5; its last is 4");
        assertThat(delete("0,2-3 3")).containsExactly(2, 5);
        assertThat(delete("--undo")).containsExactly(1, 2, 3, 4, 5);
        assertThat(delete("1")).containsExactly(1, 3, 4, 5);
        assertThat(delete("0-3 --purge")).isEmpty();
        assertThatThrownBy(() -> delete("--undo")).hasMessageContaining("no deletion");
    }

    /** The lengths of the episodes that are left. */
    private List<Integer> delete(String arguments) {
        String[] words = Stream.concat(
                        Stream.of(directory.toString()),
                        Pattern.compile(" ").splitAsStream(arguments).filter(word -> !word.isEmpty()))
                .toArray(String[]::new);
        CommandLine.populateCommand(new DatasetDeleteCommand(), words).run();
        return Dataset.open(directory).episodes().stream().map(Episode::length).toList();
    }
}

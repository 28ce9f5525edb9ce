package dev.teleopd.learning.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Status;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.learning.dataset.Recordings;
import dev.teleopd.learning.dataset.check.DatasetCheck;
import dev.teleopd.learning.dataset.format.Feature;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.dataset.write.EpisodeWriter;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.learning.observation.CurrentTask;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.Statuses;
import dev.teleopd.testing.StepClock;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JointRecordingTest {
    private static final RobotProfile SO101 = ProfileReader.read("so101");

    private final List<String> texts = new CopyOnWriteArrayList<>();

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"JOINTS, POSES, so_follower, shoulder_pan.pos", "POSES, JOINTS, SO-101, left_tool.x"})
    void aDatasetKeepsItsLayout(ActionSpace first, ActionSpace then, String robot, String name) {
        record(first, false);
        Dataset dataset = record(then, true);
        assertThat(dataset.info().robotType()).isEqualTo(robot);
        assertThat(dataset.trajectory(1).actionNames()).startsWith(name);
        assertThat(dataset.trajectory(1).actions().get(0))
                .containsExactly(dataset.trajectory(0).actions().get(0));
    }

    @Test
    void leRobotsLayoutHasNoFurtherColumnsAndSaysThatStepsAreLost() {
        Dataset dataset = record(ActionSpace.JOINTS, false);
        assertThat(dataset.info().features())
                .map(Feature::key)
                .containsExactlyInAnyOrder(
                        "action",
                        "observation.state",
                        "timestamp",
                        "frame_index",
                        "episode_index",
                        "index",
                        "task_index");
        assertThat(dataset.trajectory(0).actions().get(0))
                .containsExactly(new float[] {7, 8, 9, 10, 11, 25}, within(1e-5f));
        assertThat(dataset.subtasks()).isEmpty();
        assertThat(texts).anyMatch(text -> text.contains("recording.extra_columns"));
    }

    @Test
    void theSettingBringsThemBack() {
        assertThat(record(ActionSpace.JOINTS, true).trajectory(0).subtasks()).hasSize(1);
    }

    @Test
    void av1VideoIsWholeWhenSavedAndRecoveredWhenInterrupted() {
        Path copy = directory.resolve("killed");
        try (DatasetWriter writer = DatasetWriter.open(directory.resolve("set"))) {
            EpisodeWriter episode = JointRecordings.record(writer, SO101, 25);
            Recordings.copy(writer.dataset().root(), copy);
            episode.save(Recordings.notes(0));
            assertThat(writer.dataset()
                            .info()
                            .codec(writer.dataset().info().videos().get(0)))
                    .isEqualTo("av1");
            assertThat(DatasetCheck.of(writer.dataset(), true, ProgressListener.NONE))
                    .isEmpty();
        }
        try (DatasetWriter writer = DatasetWriter.open(copy)) {
            assertThat(writer.messages()).singleElement().asString().contains("of 20 frames");
        }
        assertThat(DatasetCheck.of(Dataset.open(DatasetWriter.setAsideDirectory(copy)), true, ProgressListener.NONE))
                .isEmpty();
    }

    private Dataset record(ActionSpace actions, boolean extraColumns) {
        StepClock clock = new StepClock();
        StatusHistory history = new StatusHistory();
        Status pose = JointRecordings.status(SO101, 7);
        Runnable passHalfASecond = () -> {
            for (int tick = 0; tick < 50; tick++) {
                clock.advance(0.01);
                history.add(Statuses.of(
                        clock.seconds(), pose.sent(), pose.measured(), clock.seconds(), PolicyRun.Stage.IDLE));
            }
        };
        passHalfASecond.run();
        texts.clear();
        CurrentTask tasks = new CurrentTask(new Task("wave", List.of("lift"), 0), clock);
        try (Recorder recorder = new Recorder(
                new RecordingSettings(directory, false, false, extraColumns, Optional.empty()),
                new Recorder.Context(SO101, actions, history, List.of(), tasks, texts::add),
                clock)) {
            recorder.start();
            recorder.submit(Recorder.Command.START);
            Await.until("the start", () -> texts.contains("Recording has started"));
            passHalfASecond.run();
            recorder.submit(Recorder.Command.SAVE);
            passHalfASecond.run();
            Await.until("the save", () -> texts.stream().anyMatch(text -> text.contains("is saved")));
        }
        return Dataset.open(directory);
    }
}

package dev.teleopd.learning.recording;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Pose2d;
import dev.teleopd.geometry.Pose;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.learning.observation.CurrentTask;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.robot.RobotState;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.Statuses;
import dev.teleopd.testing.StepClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The recorder's own threads and a real dataset, on a stepped clock. A lock that the test holds is the stalled disk. */
class RecorderTest {
    @TempDir
    Path directory;

    private final StepClock clock = new StepClock();
    private final StatusHistory history = new StatusHistory();
    private final CurrentTask tasks = new CurrentTask(new Task("wait", List.of(), 0), clock);
    private final Queue<String> texts = new ConcurrentLinkedQueue<>();
    private Recorder recorder;

    @BeforeEach
    void startAnEpisode() {
        pass(0.1);
        open("set");
        record();
    }

    @AfterEach
    void close() {
        recorder.close();
    }

    @Test
    void aStallIsNamedAndNeitherSavesForgottenFramesNorStartsLate() {
        synchronized (tasks) {
            pass(0.5);
            awaitBlockedRecorder();
            pass(1);
            recorder.submit(Recorder.Command.SAVE);
            recorder.submit(Recorder.Command.RESTART);
            pass(10);
            assertThat(recorder.state().problem()).contains("Recording has stalled: the disk does not answer");
        }
        awaitText("s behind; the disk or the processor is too slow");
        awaitText("is set aside as");
        awaitText("when the episode should have started");
        assertThat(recorder.state().episodes()).isZero();

        record();
        save();
        awaitText("Episode 0 is saved");
    }

    @Test
    void aSaveThatStallsIsNamedAndLosesNothing() {
        recorder.dataset().edit(editor -> {
            synchronized (editor) {
                save();
                Await.until("the stall", () -> {
                    pass(1);
                    return recorder.state().problem().orElse("").startsWith("Saving has stalled");
                });
            }
        });
        awaitText("Episode 0 is saved");
        Await.until("the recovery", () -> recorder.state().problem().isEmpty());
    }

    @Test
    void aDiskThatGoesAwayEndsTheEpisodeUntilItIsBack() throws IOException {
        save();
        awaitText("Episode 0 is saved");
        Files.move(directory.resolve("set"), directory.resolve("away"));
        recorder.submit(Recorder.Command.START);
        awaitText("it is gone");
        Files.move(directory.resolve("away"), directory.resolve("set"));
        record();
        save();
        awaitText("Episode 1 is saved");
    }

    @Test
    void anEpisodeThatIsOverBeforeItsFilesAreMadeIsWhole() {
        recorder.close();
        open("new");
        recorder.dataset().edit(editor -> {
            synchronized (editor) {
                recorder.submit(Recorder.Command.START);
                awaitBlockedRecorder();
                pass(0.52);
                recorder.submit(Recorder.Command.SAVE);
                pass(0.2);
            }
        });
        awaitText("Episode 0 is saved: 0.5 s");
    }

    private void open(String name) {
        recorder = new Recorder(
                new RecordingSettings(directory.resolve(name), false, false, false, Optional.empty()),
                new Recorder.Context(Astra.PROFILE, ActionSpace.POSES, history, List.of(), tasks, texts::add),
                clock);
        recorder.start();
    }

    private static void awaitBlockedRecorder() {
        Await.until(
                "the stall",
                () -> Thread.getAllStackTraces().keySet().stream()
                        .anyMatch(thread ->
                                thread.getName().equals("recorder") && thread.getState() == Thread.State.BLOCKED));
    }

    private void record() {
        texts.clear();
        recorder.submit(Recorder.Command.START);
        awaitText("Recording has started");
        pass(0.5);
        Await.until(
                "frames",
                () -> recorder.state()
                        .episode()
                        .filter(open -> open.seconds() > 0.3)
                        .isPresent());
    }

    private void save() {
        recorder.submit(Recorder.Command.SAVE);
        pass(0.2);
        Await.until("the end", () -> recorder.state().episode().isEmpty());
    }

    private void pass(double seconds) {
        for (long left = Math.round(100 * seconds); left > 0; left--) {
            clock.advance(0.01);
            history.add(Statuses.of(
                    clock.seconds(),
                    Statuses.sent(Pose.IDENTITY, Pose2d.ORIGIN),
                    RobotState.EMPTY,
                    clock.seconds(),
                    PolicyRun.Stage.IDLE));
        }
    }

    private void awaitText(String part) {
        Await.until(part, () -> texts.stream().anyMatch(text -> text.contains(part)));
    }
}

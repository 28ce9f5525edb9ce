package dev.teleopd.learning.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Pose2d;
import dev.teleopd.geometry.Pose;
import dev.teleopd.learning.dataset.format.Subtask;
import dev.teleopd.learning.dataset.write.Row;
import dev.teleopd.learning.observation.CurrentTask;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.FrameHistory;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Statuses;
import dev.teleopd.testing.StepClock;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each picture, goal and measurement holds its own time, so a row shows what was put beside what. */
class EpisodeRecordingTest {
    private static final double PERIOD = 1.0 / 30;

    private final StepClock clock = new StepClock();
    private final StatusHistory history = new StatusHistory();
    private final CurrentTask tasks = new CurrentTask(new Task("stack", List.of("reach", "lift"), 0), clock);
    private final FrameHistory camera = new FrameHistory(64);
    private final List<Row> rows = new ArrayList<>();
    private final List<Double> pictures = new ArrayList<>();
    private final Random random = new Random(2);
    private double cameraPeriod = PERIOD;
    private double jitter;
    private double frameDueAt;
    private double frameAt;
    private double stillUntil;
    private PolicyRun.Stage stage = PolicyRun.Stage.IDLE;
    private EpisodeRecording recording;

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.25, 0.5, 0.75})
    void aCameraThatJittersLosesNoFrameWhateverItsPhase(double phase) {
        frameDueAt = phase * PERIOD;
        jitter = 0.006;
        start(false);
        run(20);
        assertThat(recording.progress().repeats()).isLessThanOrEqualTo(1);
        assertThat(recording.progress().gaps()).isZero();
        assertAligned();
    }

    @ParameterizedTest
    @CsvSource({"15, 0.5", "29.7, 0.01", "30.3, 0", "60, 0"})
    void otherRatesRepeatOnlyWhatTheyMust(double fps, double share) {
        cameraPeriod = 1 / fps;
        start(false);
        run(20);
        assertThat((double) recording.progress().repeats() / rows.size()).isCloseTo(share, within(0.004));
        assertAligned();
    }

    @Test
    void aSilentCameraIsOneGapOfRepeatedFrames() {
        start(false);
        run(1);
        frameDueAt += 0.5;
        run(2);
        assertThat(recording.metadata("").gaps()).isEqualTo(1);
        assertThat(recording.metadata("").repeatedFrames()).isBetween(14, 16);
        assertThat(rows).hasSize(87);
    }

    @Test
    void anIdleStartIsTrimmed() {
        stillUntil = 2;
        start(true);
        run(3);
        assertThat(pictures.get(0)).isBetween(1.85, 2.0);
        assertAligned();
    }

    @Test
    void stepsAndTakeoversFallOnTheirFrames() {
        start(false);
        run(1.01);
        tasks.change(Task::advanced);
        stage = PolicyRun.Stage.TAKEN_OVER;
        run(1);
        assertThat(recording.metadata("").subtasks()).containsExactly(new Subtask("reach", 0), new Subtask("lift", 30));
        assertThat(rows.subList(29, 31)).extracting(Row::intervention).containsExactly(false, true);
    }

    @Test
    void anEpisodeThatFallsBehindItsHistoryEnds() {
        start(false);
        assertThatThrownBy(() -> recording.advanceTo(5)).hasMessageContaining("too slow");
    }

    private void assertAligned() {
        for (int i = 0; i < rows.size(); i++) {
            double sentAt = Math.max(stillUntil, pictures.get(i));
            assertThat((double) rows.get(i).action()[0])
                    .isCloseTo(sentAt, within(Math.max(PERIOD, 0.7 * cameraPeriod)));
            assertThat(rows.get(i).state()[0]).isCloseTo(rows.get(i).action()[0], within(0.011f));
            assertThat(rows.get(i).cameraSeconds()[0] - rows.get(0).cameraSeconds()[0])
                    .isCloseTo(pictures.get(i) - pictures.get(0), within(1e-9));
        }
    }

    private void start(boolean trimIdle) {
        report();
        recording = new EpisodeRecording(
                (row, frames) -> {
                    rows.add(row);
                    pictures.add(frames.get(0).getDouble());
                },
                List.of(new CameraTrack(camera, ByteBuffer.allocate(Double.BYTES))),
                new FeatureLayout(Astra.PROFILE, List.of()),
                history,
                tasks,
                0,
                trimIdle);
    }

    private void run(double seconds) {
        for (long left = Math.round(seconds / 0.0025); left > 0; left--) {
            clock.advance(0.0025);
            report();
            if (clock.seconds() >= Math.max(frameAt, frameDueAt - jitter)) {
                camera.add(clock.seconds(), ByteBuffer.allocate(Double.BYTES).putDouble(0, clock.seconds()));
                frameDueAt += cameraPeriod;
                frameAt = frameDueAt + jitter * (2 * random.nextDouble() - 1);
            }
            recording.advanceTo(clock.seconds() - EpisodeRecording.DELAY);
        }
    }

    private void report() {
        Pose now = Pose.at(Math.max(stillUntil, clock.seconds()), 0, 0);
        history.add(Statuses.of(
                clock.seconds(),
                Statuses.sent(now, Pose2d.ORIGIN),
                RobotState.EMPTY.withTool(Side.LEFT, now),
                clock.seconds(),
                stage));
    }
}

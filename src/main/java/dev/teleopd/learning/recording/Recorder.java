package dev.teleopd.learning.recording;

import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Status;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.dataset.write.EpisodeMetadata;
import dev.teleopd.learning.dataset.write.EpisodeWriter;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.learning.observation.CurrentTask;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Failure;
import dev.teleopd.support.LoopPacer;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts and ends episodes as it is told. Its own thread aligns and encodes; no call of others waits for it. */
public final class Recorder implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);
    private static final double STEP_SECONDS = 0.015;
    private static final double STALLED_SECONDS = 3;
    private static final long CLOSE_MILLIS = 240;

    /** What can be asked of it. */
    public enum Command {
        START,
        /** Sets an unfinished episode aside, and starts. */
        RESTART,
        SAVE,
        DISCARD,
        /** Discards the episode, or, between two, takes back the one that was just saved. */
        TAKE_BACK
    }

    /** Of the episode that is being recorded. */
    public record Progress(double seconds, int repeats, int gaps) {}

    /** A snapshot; {@code problem} is why the last episode failed, until another starts. */
    public record State(
            int episodes, double seconds, long freeBytes, Optional<String> problem, Optional<Progress> episode) {}

    /** What is recorded, and who is told. */
    public record Context(
            RobotProfile profile,
            ActionSpace actions,
            StatusHistory history,
            List<Camera> cameras,
            CurrentTask tasks,
            Consumer<String> say) {}

    private record TimedCommand(Command command, double at) {}

    private record OpenEpisode(EpisodeWriter writer, EpisodeRecording recording) {}

    private final RecordingSettings settings;
    private final Context context;
    private final Clock clock;
    private final DatasetWriter dataset;
    private final EpisodeSaver saver;
    private final CameraBuffers buffers;
    private final Queue<TimedCommand> commands = new ArrayBlockingQueue<>(64);
    private final Thread thread = Threads.create("recorder", this::run);
    private @Nullable FeatureLayout layout;
    private @Nullable OpenEpisode open;
    private boolean mayTakeBack;
    private double spaceCheckedAt = Double.NEGATIVE_INFINITY;
    private volatile long freeBytes;
    private volatile Optional<Progress> progress = Optional.empty();
    private volatile Optional<String> problem = Optional.empty();
    private volatile double steppedAt;
    private volatile boolean closed;
    /** Owned by the control thread. */
    private boolean correcting;

    /** Throws a {@link Failure} if the dataset cannot be written, or is of another robot. */
    public Recorder(RecordingSettings settings, Context context, Clock clock) {
        this.settings = settings;
        this.context = context;
        this.clock = clock;
        this.dataset = DatasetWriter.open(settings.directory());
        this.saver = new EpisodeSaver(dataset, context.say(), this::report, clock);
        this.buffers = new CameraBuffers(context.cameras());
        this.steppedAt = clock.seconds();
        try {
            dataset.schema()
                    .ifPresent(stored -> useLayout(
                            FeatureLayout.ofStored(context.profile(), stored.stateNames(), stored.actionNames())));
        } catch (RuntimeException | Error e) {
            dataset.close();
            throw e;
        }
    }

    public void start() {
        dataset.messages().forEach(LOG::warn);
        if (layout != null && layout.space() != context.actions()) {
            LOG.warn(
                    "The actions of {} are {}, and so will its new episodes' be",
                    settings.directory(),
                    layout.space().name().toLowerCase(Locale.ROOT));
        }
        steppedAt = clock.seconds();
        thread.start();
    }

    public DatasetWriter dataset() {
        return dataset;
    }

    public void submit(Command command) {
        if (settings.correctionsOnly() && (command == Command.START || command == Command.RESTART)) {
            if (command == Command.START) {
                context.say().accept("Refused: only corrections are recorded. Run the policy, and take over");
            }
        } else {
            enqueue(command);
        }
    }

    /** With each of control's snapshots. */
    public void follow(Status status) {
        boolean takenOver = status.policy().stage() == PolicyRun.Stage.TAKEN_OVER;
        if (settings.correctionsOnly() && takenOver != correcting) {
            correcting = takenOver;
            enqueue(takenOver ? Command.START : Command.SAVE);
        }
    }

    public State state() {
        return new State(
                dataset.episodes(),
                (double) dataset.frames() / EpisodeRecording.FPS,
                freeBytes,
                clock.seconds() - steppedAt > STALLED_SECONDS
                        ? Optional.of("Recording has stalled: the disk does not answer")
                        : saver.problem().or(() -> problem),
                progress);
    }

    /** An episode that is still open is set aside at the next start. */
    @Override
    public void close() {
        // Not by an interrupt, which would close the files under the writer.
        closed = true;
        if (thread.getState() == Thread.State.NEW) {
            // Nothing is being saved, and whoever tries the start again needs the lock at once.
            dataset.close();
        }
        Threads.join(thread, CLOSE_MILLIS / 3);
        saver.close(CLOSE_MILLIS);
    }

    private void enqueue(Command command) {
        if (!commands.offer(new TimedCommand(command, clock.seconds()))) {
            context.say().accept("Refused: the recorder does not keep up");
        }
    }

    private void run() {
        LoopPacer pacer = new LoopPacer(STEP_SECONDS);
        while (!closed && pacer.await()) {
            try {
                step(clock.seconds());
            } catch (RuntimeException e) {
                report("Not recording: " + Text.oneLine(String.valueOf(e.getMessage()), 500));
                LOG.debug("Recording failed", e);
                end(saver::setAside);
            }
            progress =
                    Optional.ofNullable(open).map(episode -> episode.recording().progress());
            steppedAt = clock.seconds();
        }
        buffers.stop();
    }

    private void step(double now) {
        TimedCommand next = commands.peek();
        double writableUntil = now - EpisodeRecording.DELAY;
        if (open != null) {
            open.recording().advanceTo(next == null ? writableUntil : Math.min(writableUntil, next.at()));
            if (open.writer().frames()
                    > (EpisodeWriter.MAX_SECONDS - 2 * StatusHistory.SECONDS) * EpisodeRecording.FPS) {
                throw new Failure("an episode cannot be longer than 17 minutes");
            }
        }
        if (next != null && (next.command() != Command.SAVE || next.at() <= writableUntil)) {
            execute(commands.remove());
        }
        if (now - spaceCheckedAt > 1) {
            spaceCheckedAt = now;
            freeBytes = dataset.freeBytes();
        }
    }

    private void execute(TimedCommand timed) {
        Command command = timed.command();
        if (open == null && (command == Command.SAVE || command == Command.DISCARD)) {
            if (!settings.correctionsOnly()) {
                context.say().accept("No episode is being recorded. Reset starts one");
            }
            return;
        }
        switch (command) {
            case START -> {
                if (open == null) {
                    begin(timed.at());
                } else {
                    context.say().accept("Refused: an episode is being recorded. Save or discard it first");
                }
            }
            case RESTART -> {
                end(saver::setAside);
                begin(timed.at());
            }
            case SAVE -> end(saver::save);
            case DISCARD -> end((writer, metadata) -> saver.discard(writer));
            case TAKE_BACK -> {
                if (open == null && mayTakeBack) {
                    saver.takeBackLast();
                }
                end((writer, metadata) -> saver.discard(writer));
            }
        }
        mayTakeBack = command == Command.SAVE;
    }

    private void begin(double requestedAt) {
        mayTakeBack = false;
        if (clock.seconds() - requestedAt > STALLED_SECONDS) {
            throw new Failure("the disk did not answer when the episode should have started; start it again");
        }
        Status status = context.history().sentAt(clock.seconds());
        FeatureLayout features =
                layout != null ? layout : FeatureLayout.of(context.profile(), context.actions(), status.measured());
        reasonNotToStart(status, features).ifPresent(reason -> {
            throw new Failure(reason);
        });
        if (!settings.correctionsOnly()) {
            context.tasks().change(Task::fromTheStart);
        }
        // Frames are kept while the files are made, which can take longer than a short correction.
        double bufferedFrom = clock.seconds();
        List<CameraTrack> tracks = buffers.start();
        if (layout == null) {
            useLayout(features);
        }
        EpisodeWriter writer = dataset.begin(taskText());
        double startsAt = Math.max(bufferedFrom, clock.seconds() - CameraBuffers.BUFFERED_SECONDS);
        open = new OpenEpisode(
                writer,
                new EpisodeRecording(
                        writer::add,
                        tracks,
                        features,
                        context.history(),
                        context.tasks(),
                        startsAt,
                        settings.trimIdle()));
        problem = Optional.empty();
        context.say().accept("Recording has started");
        if (!context.tasks().current().steps().isEmpty()
                && !dataset.dataset().info().holdsSubtasks()) {
            context.say()
                    .accept(
                            "This dataset has no column for the task's steps. A new one gets it with recording.extra_columns");
        }
    }

    private Optional<String> reasonNotToStart(Status status, FeatureLayout features) {
        return status.robotProblem()
                .or(() -> context.cameras().stream()
                        .map(Camera::health)
                        .filter(health -> health.problem().isPresent())
                        .findFirst()
                        .map(health -> "the camera " + health.name() + " has no signal"))
                .or(() -> features.jointMissingFrom(status.measured())
                        .map(joint ->
                                "the dataset has the joint " + Text.quote(joint) + ", which the robot does not report"))
                .or(() -> Optional.of("earlier episodes are still being saved").filter(any -> saver.isBusy()));
    }

    private void useLayout(FeatureLayout features) {
        List<Schema.Camera> cameras = context.cameras().stream()
                .map(Camera::settings)
                .map(camera -> new Schema.Camera(camera.name(), camera.shownWidth(), camera.shownHeight()))
                .toList();
        dataset.use(Schemas.of(features, cameras, settings, dataset.dataset()));
        layout = features;
    }

    private void end(BiConsumer<EpisodeWriter, EpisodeMetadata> how) {
        buffers.stop();
        if (open != null) {
            how.accept(open.writer(), open.recording().metadata(taskText()));
            open = null;
        }
    }

    /** A demonstration is not thrown away for want of a text. */
    private String taskText() {
        String text = context.tasks().current().text();
        return text.isEmpty() ? String.valueOf(settings.directory().normalize().getFileName()) : text;
    }

    private void report(String text) {
        problem = Optional.of(text);
        context.say().accept(text);
    }
}

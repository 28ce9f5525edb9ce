package dev.teleopd.learning.recording;

import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Status;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.dataset.write.EpisodeMetadata;
import dev.teleopd.learning.dataset.write.EpisodeWriter;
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
    public enum Order {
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
    public record World(
            RobotProfile profile,
            StatusHistory history,
            List<Camera> cameras,
            CurrentTask tasks,
            Consumer<String> say) {}

    private record Ordered(Order order, double at) {}

    private record Open(EpisodeWriter writer, EpisodeRecording shoot) {}

    private final RecordingSettings settings;
    private final World world;
    private final Clock clock;
    private final DatasetWriter dataset;
    private final EpisodeSaver shelf;
    private final CameraBuffers filming;
    private final Queue<Ordered> orders = new ArrayBlockingQueue<>(64);
    private final Thread thread = Threads.create("recorder", this::run);
    private @Nullable FeatureLayout layout;
    private @Nullable Open open;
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
    public Recorder(RecordingSettings settings, World world, Clock clock) {
        this.settings = settings;
        this.world = world;
        this.clock = clock;
        this.dataset = DatasetWriter.open(settings.directory());
        this.shelf = new EpisodeSaver(dataset, world.say(), this::report, clock);
        this.filming = new CameraBuffers(world.cameras());
        this.steppedAt = clock.seconds();
        try {
            dataset.schema().ifPresent(stored -> adopt(FeatureLayout.of(world.profile(), stored.stateNames())));
        } catch (RuntimeException | Error e) {
            dataset.close();
            throw e;
        }
    }

    public void start() {
        dataset.messages().forEach(LOG::warn);
        steppedAt = clock.seconds();
        thread.start();
    }

    public DatasetWriter dataset() {
        return dataset;
    }

    public void order(Order order) {
        if (settings.correctionsOnly() && (order == Order.START || order == Order.RESTART)) {
            if (order == Order.START) {
                world.say().accept("Refused: only corrections are recorded. Run the policy, and take over");
            }
        } else {
            enqueue(order);
        }
    }

    /** With each of control's snapshots. */
    public void follow(Status status) {
        boolean takenOver = status.policy().stage() == PolicyRun.Stage.TAKEN_OVER;
        if (settings.correctionsOnly() && takenOver != correcting) {
            correcting = takenOver;
            enqueue(takenOver ? Order.START : Order.SAVE);
        }
    }

    public State state() {
        return new State(
                dataset.episodes(),
                (double) dataset.frames() / EpisodeRecording.FPS,
                freeBytes,
                clock.seconds() - steppedAt > STALLED_SECONDS
                        ? Optional.of("Recording has stalled: the disk does not answer")
                        : shelf.problem().or(() -> problem),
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
        shelf.close(CLOSE_MILLIS);
    }

    private void enqueue(Order order) {
        if (!orders.offer(new Ordered(order, clock.seconds()))) {
            world.say().accept("Refused: the recorder does not keep up");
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
                end(shelf::setAside);
            }
            progress = Optional.ofNullable(open).map(episode -> episode.shoot().progress());
            steppedAt = clock.seconds();
        }
        filming.stop();
    }

    private void step(double now) {
        Ordered next = orders.peek();
        double ripe = now - EpisodeRecording.DELAY;
        if (open != null) {
            open.shoot().advanceTo(next == null ? ripe : Math.min(ripe, next.at()));
            if (open.writer().frames()
                    > (EpisodeWriter.MAX_SECONDS - 2 * StatusHistory.SECONDS) * EpisodeRecording.FPS) {
                throw new Failure("an episode cannot be longer than 17 minutes");
            }
        }
        if (next != null && (next.order() != Order.SAVE || next.at() <= ripe)) {
            obey(orders.remove());
        }
        if (now - spaceCheckedAt > 1) {
            spaceCheckedAt = now;
            freeBytes = dataset.freeBytes();
        }
    }

    private void obey(Ordered ordered) {
        Order order = ordered.order();
        if (open == null && (order == Order.SAVE || order == Order.DISCARD)) {
            if (!settings.correctionsOnly()) {
                world.say().accept("No episode is being recorded. Reset starts one");
            }
            return;
        }
        switch (order) {
            case START -> {
                if (open == null) {
                    begin(ordered.at());
                } else {
                    world.say().accept("Refused: an episode is being recorded. Save or discard it first");
                }
            }
            case RESTART -> {
                end(shelf::setAside);
                begin(ordered.at());
            }
            case SAVE -> end(shelf::save);
            case DISCARD -> end((writer, notes) -> shelf.discard(writer));
            case TAKE_BACK -> {
                if (open == null && mayTakeBack) {
                    shelf.takeBackLast();
                }
                end((writer, notes) -> shelf.discard(writer));
            }
        }
        mayTakeBack = order == Order.SAVE;
    }

    private void begin(double orderedAt) {
        mayTakeBack = false;
        if (clock.seconds() - orderedAt > STALLED_SECONDS) {
            throw new Failure("the disk did not answer when the episode should have started; start it again");
        }
        Status status = world.history().sentAt(clock.seconds());
        FeatureLayout numbers = layout != null ? layout : FeatureLayout.of(world.profile(), status.measured());
        obstacle(status, numbers).ifPresent(reason -> {
            throw new Failure(reason);
        });
        if (!settings.correctionsOnly()) {
            world.tasks().change(Task::fromTheStart);
        }
        // Frames are kept while the files are made, which can take longer than a short correction.
        double filmedFrom = clock.seconds();
        List<CameraTrack> tracks = filming.start();
        if (layout == null) {
            adopt(numbers);
        }
        EpisodeWriter writer = dataset.begin(taskText());
        double startsAt = Math.max(filmedFrom, clock.seconds() - CameraBuffers.BUFFERED_SECONDS);
        open = new Open(
                writer,
                new EpisodeRecording(
                        writer::add, tracks, numbers, world.history(), world.tasks(), startsAt, settings.trimIdle()));
        problem = Optional.empty();
        world.say().accept("Recording has started");
    }

    private Optional<String> obstacle(Status status, FeatureLayout numbers) {
        return status.robotProblem()
                .or(() -> world.cameras().stream()
                        .map(Camera::health)
                        .filter(health -> health.problem().isPresent())
                        .findFirst()
                        .map(health -> "the camera " + health.name() + " has no signal"))
                .or(() -> numbers.joints().stream()
                        .filter(joint -> !status.measured().joints().containsKey(joint))
                        .findFirst()
                        .map(joint ->
                                "the dataset has the joint " + Text.quote(joint) + ", which the robot does not report"))
                .or(() -> Optional.of("earlier episodes are still being saved").filter(any -> shelf.isBusy()));
    }

    private void adopt(FeatureLayout numbers) {
        dataset.use(new Schema(
                world.profile().name(),
                EpisodeRecording.FPS,
                FeatureLayout.names(numbers.stateGroups()),
                FeatureLayout.names(numbers.actionGroups()),
                world.cameras().stream()
                        .map(Camera::settings)
                        .map(camera -> new Schema.Camera(camera.name(), camera.shownWidth(), camera.shownHeight()))
                        .toList()));
        layout = numbers;
    }

    private void end(BiConsumer<EpisodeWriter, EpisodeMetadata> how) {
        filming.stop();
        if (open != null) {
            how.accept(open.writer(), open.shoot().notes(taskText()));
            open = null;
        }
    }

    /** A demonstration is not thrown away for want of a text. */
    private String taskText() {
        String text = world.tasks().present().text();
        return text.isEmpty() ? String.valueOf(settings.directory().normalize().getFileName()) : text;
    }

    private void report(String text) {
        problem = Optional.of(text);
        world.say().accept(text);
    }
}

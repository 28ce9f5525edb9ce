package dev.teleopd.app.daemon;

import dev.teleopd.app.config.Settings;
import dev.teleopd.control.Command;
import dev.teleopd.control.Event;
import dev.teleopd.control.Mode;
import dev.teleopd.control.Notice;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Status;
import dev.teleopd.control.loop.Control;
import dev.teleopd.control.loop.ControlListener;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.hardware.driver.Servos;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.motion.ClipCapture;
import dev.teleopd.learning.motion.MotionLibrary;
import dev.teleopd.learning.motion.MotionPort;
import dev.teleopd.learning.motion.MotionSettings;
import dev.teleopd.learning.observation.CurrentTask;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.learning.policy.PolicyClient;
import dev.teleopd.learning.recording.Recorder;
import dev.teleopd.server.protocol.ControlTexts;
import dev.teleopd.server.protocol.OperatorRequest;
import dev.teleopd.server.protocol.StateWriter;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Stands between the connections and control, and takes what concerns recordings, the policy, motions and servos. */
final class RequestRouter implements Control, ControlListener, AutoCloseable {
    private static final int WAITING_TASKS = 64;

    private final EmergencyStop control;
    private final MotionSettings motionSettings;
    private final Clock clock;
    private final Optional<Servos> servos;
    private final StatusHistory history = new StatusHistory();
    private final CurrentTask tasks;
    private final Optional<Recorder> recorder;
    private final Optional<PolicyClient> policy;
    private final MotionLibrary motions;
    private final ClipCapture clip = new ClipCapture();
    /** For what reads or writes the motions' files. */
    private final ExecutorService libraryThread = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(WAITING_TASKS),
            body -> Threads.create("motion-library", body));
    /** What was found on opening the dataset, for the first operator. */
    private final Queue<String> startupMessages = new ConcurrentLinkedQueue<>();

    private volatile Consumer<String> texts = text -> {};
    private Optional<MotionPort> port = Optional.empty();
    /** Owned by the control thread. A task begins anew there, whether an episode or a policy follows. */
    private boolean atStartPose;

    RequestRouter(Settings settings, EmergencyStop control, Hardware hardware, Clock clock) {
        List<Camera> cameras = hardware.cameras().all();
        this.servos = hardware.servos();
        Settings.Learning learning = settings.learning();
        this.control = control;
        this.clock = clock;
        this.motionSettings = learning.motions();
        this.tasks = new CurrentTask(learning.task(), clock);
        this.motions = new MotionLibrary(motionSettings, settings.profile(), learning.actions(), control);
        this.policy = learning.policy()
                .map(server -> new PolicyClient(
                        server,
                        new PolicyClient.Context(
                                settings.profile(), learning.actions(), control, history, cameras, tasks::current),
                        clock));
        this.recorder = learning.recording()
                .map(where -> new Recorder(
                        where,
                        new Recorder.Context(
                                settings.profile(), learning.actions(), history, cameras, tasks, this::say),
                        clock));
        recorder.ifPresent(open -> startupMessages.addAll(open.dataset().messages()));
    }

    /** Before control starts. */
    void listen(Consumer<String> operatorTexts) {
        texts = operatorTexts;
        startupMessages.addAll(motions.reload());
        port = motionSettings.udp().map(address -> new MotionPort(address, motions, libraryThread, clock));
    }

    /** After control has started. */
    void start() {
        recorder.ifPresent(Recorder::start);
        policy.ifPresent(PolicyClient::start);
    }

    Optional<DatasetWriter> dataset() {
        return recorder.map(Recorder::dataset);
    }

    @Override
    public boolean post(Event event) {
        if (event instanceof Event.Input && !(event instanceof Event.HostInput)) {
            // Only now are an operator's channels sure to be open.
            Optional.ofNullable(startupMessages.poll()).ifPresent(this::say);
        }
        if (!(event instanceof OperatorRequest request)) {
            return control.post(event);
        }
        try {
            obey(request);
            return true;
        } catch (RejectedExecutionException e) {
            return false;
        }
    }

    @Override
    public Status status() {
        return control.status();
    }

    @Override
    public void noticed(Notice notice) {
        say(ControlTexts.of(notice));
    }

    private void say(String text) {
        texts.accept(text);
    }

    @Override
    public void stepped(Status status) {
        control.stepped(status.emergencyStop());
        if (recorder.isPresent() || policy.isPresent()) {
            history.add(status);
        }
        recorder.ifPresent(open -> open.follow(status));
        clip.add(status);
        boolean ready = status.policy().stage() == PolicyRun.Stage.READY;
        if (ready && !atStartPose) {
            tasks.change(Task::fromTheStart);
        }
        atStartPose = ready;
    }

    @Override
    public void signalled(RobotCommand.Signal signal) {
        boolean reset = signal == RobotCommand.Signal.RESET;
        recorder.ifPresent(open -> open.submit(reset ? Recorder.Command.RESTART : Recorder.Command.SAVE));
    }

    /** For the state that the page gets. */
    StateWriter.Learning state() {
        return new StateWriter.Learning(
                tasks.current(),
                motions.names(),
                clip.seconds(),
                recorder.map(Recorder::state),
                policy.map(PolicyClient::inference));
    }

    /** For the health check. */
    List<String> problems() {
        return Stream.of(
                        recorder.flatMap(open -> open.state().problem()),
                        policy.flatMap(any -> control.status().policy().problem()))
                .flatMap(Optional::stream)
                .toList();
    }

    @Override
    public void close() {
        port.ifPresent(MotionPort::close);
        policy.ifPresent(PolicyClient::close);
        libraryThread.shutdown();
        recorder.ifPresent(Recorder::close);
    }

    private void obey(OperatorRequest request) {
        if (request instanceof OperatorRequest.SetTask set) {
            tasks.change(old -> set.task().steps().equals(old.steps())
                    ? new Task(set.task().text(), old.steps(), old.step())
                    : set.task());
        } else if (request instanceof OperatorRequest.PlayMotion play) {
            motions.play(play.name(), this::say);
        } else if (request instanceof OperatorRequest.SaveClip save) {
            libraryThread.execute(() -> say(motions.save(save.name(), clip)));
        } else {
            obeyPlain((OperatorRequest.Plain) request);
        }
    }

    private void obeyPlain(OperatorRequest.Plain request) {
        switch (request) {
            case EPISODE_START -> order(Recorder.Command.START);
            case EPISODE_DISCARD -> order(Recorder.Command.DISCARD);
            case EPISODE_REDO -> {
                order(Recorder.Command.TAKE_BACK);
                if (recorder.isPresent() && !control.post(new Event.Commanded(Command.RESET))) {
                    say("Refused: too many commands are waiting. Reset to start the next episode");
                }
            }
            case NEXT_STEP ->
                say(tasks.change(Task::advanced)
                        .subtask()
                        .map(step -> "Step: " + step)
                        .orElse("The task has no steps"));
            case RELAX -> relax();
            case CLIP_START -> clip.start();
            case CLIP_DISCARD -> clip.discard();
            case MOTIONS_RELOAD ->
                libraryThread.execute(() -> {
                    motions.reload().forEach(this::say);
                    say("Motions: " + Text.shorten(String.join(", ", motions.names()), 300));
                });
        }
    }

    /** Also under the emergency stop, where it may free a hand that is caught. */
    private void relax() {
        if (servos.isEmpty()) {
            say("Refused: this robot's driver cannot switch its motors off");
        } else if (control.status().mode() != Mode.NONE) {
            say("Refused: stop the robot before you relax it");
        } else {
            servos.get().relax();
            say("Relaxed: the motors are off until the next move");
        }
    }

    private void order(Recorder.Command order) {
        recorder.ifPresentOrElse(
                open -> open.submit(order), () -> say("Refused: nothing is recorded. Start the daemon with --record"));
    }
}

package dev.teleopd.learning.motion;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.Event;
import dev.teleopd.control.Mode;
import dev.teleopd.control.MotionPlayer;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Pose2d;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Status;
import dev.teleopd.control.Trajectory;
import dev.teleopd.control.loop.Control;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.learning.dataset.Recordings;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.dataset.write.EpisodeMetadata;
import dev.teleopd.learning.dataset.write.EpisodeWriter;
import dev.teleopd.learning.dataset.write.Row;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.learning.recording.JointRecordings;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Clock;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.Saved;
import dev.teleopd.testing.Statuses;
import dev.teleopd.testing.StepClock;
import java.io.IOException;
import java.io.OutputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MotionLibraryTest implements Control {
    private static final String NOD = """
            {"version": 1, "fps": 2, "names": ["head.tilt", "head.pan"], "frames": [[1, 0], [0.5, 0.25]]}
            """;

    @TempDir
    Path directory;

    private final List<MotionPlayer.Request> asked = new CopyOnWriteArrayList<>();
    private final Map<String, MotionSettings.Episode> episodes = new HashMap<>();
    private MotionLibrary library;
    private final AtomicInteger stops = new AtomicInteger();
    private final AtomicInteger looks = new AtomicInteger();
    private volatile Mode mode = Mode.NONE;

    @BeforeEach
    void open() {
        library = new MotionLibrary(
                new MotionSettings(directory, episodes, Optional.empty()), Astra.PROFILE, ActionSpace.POSES, this);
    }

    @Override
    public boolean post(Event event) {
        if (event instanceof MotionPlayer.Request request) {
            asked.add(request);
            request.answer().accept("Playing " + request.name());
        } else {
            stops.incrementAndGet();
            ((MotionPlayer.Stop) event).answer().accept("Stopped");
        }
        return true;
    }

    @Override
    public Status status() {
        Status status = Statuses.of(mode, false);
        looks.incrementAndGet();
        return status;
    }

    @Test
    void aClipLosesItsStillEndsAndSurvivesABadName() {
        ClipCapture capture = new ClipCapture();
        capture.start();
        for (int tick = 0; tick < 300; tick++) {
            Pose pose = Pose.at(0.3 + 0.2 * Range.UNIT.clamp(tick / 100.0 - 1), 0.3, 0.9);
            capture.add(Statuses.of(
                    tick / 100.0, Statuses.sent(pose, Pose2d.ORIGIN), RobotState.EMPTY, 0, PolicyRun.Stage.IDLE));
        }
        assertThat(library.save("../up", capture)).startsWith("Refused: a motion's name is");
        assertThat(library.save("Stop", capture)).startsWith("Refused: a motion's name is");
        assertThat(library.save("Reach", capture)).isEqualTo("Motion: Reach is saved (1.0 s)");
        assertThat(capture.seconds()).isEmpty();
        List<Setpoint> steps = played("reach").steps();
        assertThat(steps.get(steps.size() - 1).tools().get(Side.LEFT).position().x())
                .isCloseTo(0.5, within(0.002));
        assertThat(library.save("other", capture)).contains("nothing moved");
    }

    @Test
    void aClipOfJointsPlaysAsJointsWhateverTheSettingIsLater() throws IOException {
        RobotProfile so101 = ProfileReader.read("so101");
        MotionSettings settings = new MotionSettings(directory, episodes, Optional.empty());
        ClipCapture capture = new ClipCapture();
        capture.start();
        for (int frame = 0; frame < 20; frame++) {
            capture.add(JointRecordings.status(so101, frame));
        }
        assertThat(new MotionLibrary(settings, so101, ActionSpace.JOINTS, this).save("bow", capture))
                .contains("is saved");
        assertThat(Files.readString(directory.resolve("bow.json"))).contains("left_joints.shoulder_pan");
        library = new MotionLibrary(settings, so101, ActionSpace.POSES, this);
        assertThat(library.reload()).isEmpty();
        assertThat(played("bow").steps().get(0).joints(Side.LEFT).get(4)).isCloseTo(Math.toRadians(4), within(1e-6));
    }

    @Test
    void anEpisodeUnderLeRobotsNamesIsAMotion() {
        JointRecordings.main(new String[] {"so101", directory.resolve("data").toString(), "3"});
        episodes.put("bow", new MotionSettings.Episode(directory.resolve("data"), 0));
        library = new MotionLibrary(
                new MotionSettings(directory, episodes, Optional.empty()),
                ProfileReader.read("so101"),
                ActionSpace.POSES,
                this);
        assertThat(library.reload()).isEmpty();
        assertThat(played("bow").steps().get(2).joints(Side.LEFT).get(4)).isCloseTo(Math.toRadians(6), within(1e-6));
    }

    @Test
    void aFileOfVersionOneReadsHoweverItWasSaved() throws IOException {
        for (Saved saved : Saved.values()) {
            saved.write(directory.resolve("nod.JSON"), NOD);
            assertThat(library.reload()).isEmpty();
            assertThat(played("nod").steps().get(1).head()).contains(new RobotCommand.Head(0.25, 0.5));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"version\": 1|\"version\": 2|its version is 2",
                "head.pan|tail.wag|which Astra lacks",
                "head.pan|base_velocity.linear|head has 1 values, but needs 2",
                "0.25|1e300|head.pan is not finite",
                "[1, 0]|[1]|frame 0 must hold 2 numbers",
                "\"fps\": 2|\"fps\": 0|fps must be"
            })
    void aBadFileIsNamedAndTheOthersStay(String from, String to, String reason) throws IOException {
        Files.writeString(directory.resolve("good.json"), NOD);
        Files.writeString(directory.resolve("bad.json"), NOD.replace(from, to));
        assertThat(library.reload()).singleElement().asString().contains("bad.json", reason);
        assertThat(library.names()).containsExactly("default", "good");
    }

    @Test
    void motionsCannotFillTheMemory() throws IOException {
        String half = NOD.replace("[1, 0], ", "[1, 0], ".repeat(ClipFile.MAX_FRAMES / 2 - 1));
        for (String name : List.of("a", "b", "c")) {
            Files.writeString(directory.resolve(name + ".json"), half);
        }
        assertThat(library.reload()).singleElement().asString().contains("c.json", "54000 frames");
    }

    @Test
    void aFloodOfStopsReachesControlOnlyWhileThereIsSomethingToStop() throws IOException {
        StepClock clock = new StepClock();
        InetAddress here = InetAddress.getLoopbackAddress();
        try (MotionPort port = new MotionPort(new InetSocketAddress(here, 0), library, Runnable::run, clock);
                DatagramSocket socket = new DatagramSocket(0, here)) {
            DatagramPacket stop = new DatagramPacket("stop".getBytes(UTF_8), 4, here, port.port());
            for (int i = 0; i < 100; i++) {
                socket.send(stop);
            }
            Await.until("the flood's end", () -> looks.get() == 60);
            assertThat(stops).hasValue(40);
            mode = Mode.MOTION;
            socket.send(stop);
            Await.until("the stop", () -> stops.get() == 41);
        }
    }

    @Test
    void anEpisodeIsAMotion() {
        Path dataset = directory.resolve("data");
        List<String> names = List.of("head.pan", "head.tilt");
        try (DatasetWriter writer = Recordings.open(dataset, new Schema("Astra", 30, names, names, List.of()))) {
            EpisodeWriter episode = writer.begin("look");
            episode.add(new Row(new float[2], new float[] {0.5f, 1}, new double[0], 0, false), List.of());
            episode.save(EpisodeMetadata.of("look"));
        }
        episodes.put("look", new MotionSettings.Episode(dataset, 0));
        episodes.put("absent", new MotionSettings.Episode(dataset, 1));
        assertThat(library.reload()).singleElement().asString().contains("episode 1");
        assertThat(played("look").steps().get(0).head()).contains(new RobotCommand.Head(0.5, 1));
    }

    @Test
    void theSelectorPlaysByIndexAndNameRepeatsAndReloads() throws IOException, InterruptedException {
        Files.writeString(directory.resolve("nod.json"), NOD);
        try (MotionPort port = new MotionPort(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), library, Runnable::run, Clock.system())) {
            Process selector = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin/java").toString(),
                            "-cp",
                            System.getProperty("java.class.path"),
                            "dev.teleopd.app.cli.Main",
                            "motion",
                            "--port",
                            Integer.toString(port.port()))
                    .start();
            try (OutputStream keys = selector.getOutputStream()) {
                keys.write("\nnod\nr\n1\n\n7\n DEFAULT \r\nstop\nq\nnod\n".getBytes(UTF_8));
            }
            assertThat(new String(selector.getInputStream().readAllBytes(), UTF_8))
                    .isEqualTo("""
                      0  default
                    Refused: nothing has been played that could be repeated
                    Refused: there is no motion "nod"; there are default
                    Reloaded: default, nod
                      0  default
                      1  nod
                    Playing nod
                    Playing nod
                    Refused: the indices run from 0 to 1
                    Playing default
                    Stopped
                    """);
            assertThat(selector.waitFor()).isZero();
        }
    }

    private Trajectory played(String name) {
        library.play(name, answer -> {});
        return asked.get(asked.size() - 1).trajectory().orElseThrow();
    }
}

package dev.teleopd.hardware.driver.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.app.daemon.Hardware;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.geometry.Pose;
import dev.teleopd.hardware.driver.CommandRobot;
import dev.teleopd.hardware.driver.mujoco.MujocoDriver;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.PluginSettings;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotPlugin;
import dev.teleopd.robot.Side;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import dev.teleopd.testing.Heard;
import dev.teleopd.testing.StepClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The jars here only name classes of this test. The browser tests build the example's jar, classes and all. */
class PluginLoaderTest {
    private static final Queue<String> CALLS = new ConcurrentLinkedQueue<>();

    @TempDir
    Path directory;

    /** Throws or blocks where its settings say. */
    public static final class Moody implements RobotPlugin {
        @Override
        public String name() {
            return "moody";
        }

        @Override
        public Set<String> settingKeys() {
            return Set.of("throws", "blocks", "bus");
        }

        @Override
        public Robot create(PluginSettings settings) {
            Consumer<String> act = step -> {
                CALLS.add(step);
                if (settings.has("throws") && settings.text("throws").equals(step)) {
                    throw new UnsatisfiedLinkError("no servos\nat all");
                }
                if (settings.has("blocks") && settings.text("blocks").equals(step)) {
                    new Semaphore(0).acquireUninterruptibly();
                }
            };
            act.accept("create");
            if (settings.has("bus")) {
                PluginSettings bus = settings.section("bus", Set.of("device", "baud", "gain", "echo", "ids"));
                if (bus.wholeNumber("baud", 1, 1_000_000) % 2 != 0) {
                    throw bus.mistake("baud", "must be even");
                }
                CALLS.add(bus.number("gain", 0, Double.POSITIVE_INFINITY) + " " + bus.flag("echo") + " "
                        + bus.texts("ids") + " " + bus.path("device"));
            }
            return recording(act);
        }
    }

    public static final class Namesake implements RobotPlugin {
        @Override
        public String name() {
            return "MuJoCo";
        }

        @Override
        public Set<String> settingKeys() {
            return new Moody().settingKeys();
        }

        @Override
        public Robot create(PluginSettings settings) {
            return new Moody().create(settings);
        }
    }

    public static final class Broken implements RobotPlugin {
        public Broken() {
            throw new NoClassDefFoundError("com/vendor/Sdk");
        }

        @Override
        public String name() {
            return "broken";
        }

        @Override
        public Robot create(PluginSettings settings) {
            throw new AssertionError();
        }
    }

    @BeforeEach
    void install() throws IOException {
        CALLS.clear();
        jar("moody.JAR", Moody.class.getName());
    }

    @Test
    void aPluginGetsItsSettingsAndEveryCommandDespiteBrokenNeighbours() throws IOException {
        jar("broken.jar", Broken.class.getName() + "\r\nabsent.Plugin");
        Files.writeString(directory.resolve("cut.jar"), "PK");
        try (Robot robot = load("Moody", "{bus: {device: tty, baud: 9600, gain: 1.5, echo: yes, ids: [a, b]}}")) {
            robot.start(new Heard());
            robot.moveArm(Side.LEFT, new ArmGoal(Pose.IDENTITY, Optional.empty()));
            robot.moveJoints(Side.LEFT, Map.of());
            robot.driveBase(0, 0);
        }
        assertThat(CALLS)
                .containsExactly(
                        "create",
                        "1.5 true [a, b] " + directory.resolve("tty"),
                        "start",
                        "Goal",
                        "Joints",
                        "Base",
                        "close");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {blokcs: start} | s.yaml:4: robot.plugin_settings.blokcs is not a known key; did you mean "blocks"?
            {bus: {}} | robot.plugin_settings.bus.baud is missing; give a whole number from 1 to 1000000
            {bus: {baud: 3}} | s.yaml:4: robot.plugin_settings.bus.baud must be even
            {bus: {baud: 2, gain: -1}} | gain must be a number from 0 to
            fast | must be a mapping
            """)
    void aMistakeInItsSettingsIsNamedLikeAnyOther(String settings, String message) {
        assertThatThrownBy(() -> load("moody", settings))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aPluginNamedMujocoComesBeforeTheDriverOfThatName() throws IOException {
        assertThat(settings("mujoco", "{}").driver()).isInstanceOf(MujocoDriver.class);
        jar("namesake.jar", Namesake.class.getName());
        try (Robot robot = load("mujoco", "{}")) {
            robot.start(new Heard());
            robot.driveBase(0, 0);
        }
        assertThat(CALLS).containsExactly("create", "start", "Base", "close");
        assertThatThrownBy(() -> load("mujoco", "{blokcs: start}")).hasMessageContaining("blokcs is not a known key");
        assertThatThrownBy(() -> load("mujoco", "{throws: create}")).hasMessageContaining("failed to load: no servos");
    }

    @Test
    void aPluginThatIsNotFoundIsExplained() throws IOException {
        assertThatThrownBy(() -> load("mody", "{}"))
                .isInstanceOf(ConfigException.class)
                .hasMessageEndingWith("no plug-in named mody; it has \"moody\"");
        Files.delete(directory.resolve("moody.JAR"));
        assertThatThrownBy(() -> load("moody", "{}"))
                .hasMessageContaining("META-INF/services/dev.teleopd.robot.RobotPlugin");
        jar("broken.jar", Broken.class.getName());
        Files.writeString(directory.resolve("cut.jar"), "PK");
        assertThatThrownBy(() -> load("broken", "{}"))
                .hasMessageContainingAll("cut.jar cannot be read as a jar", "the class com/vendor/Sdk is missing");
        assertThatThrownBy(() -> new SettingsReader(new Overrides(Map.of()).flag("robot", "smi")).read())
                .hasMessageStartingWith("--robot is \"smi\"; give sim, log, ")
                .hasMessageContainingAll("mujoco, ", "tcp://HOST:PORT", "ws://HOST:PORT")
                .hasMessageEndingWith(", or for a plug-in set robot.plugin_dir");
    }

    @Test
    void oneThatThrowsInItsStartIsClosedAndNeverCommanded() throws IOException {
        assertThatThrownBy(() -> load("moody", "{throws: create}"))
                .isInstanceOf(Failure.class)
                .hasMessageStartingWith("The plug-in moody failed to load: no servos at all;");
        CALLS.clear();
        Robot robot = load("moody", "{throws: start}");
        assertThatThrownBy(() -> robot.start(new Heard()))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("failed to start: no servos");
        robot.driveBase(1, 0);
        robot.close();
        assertThat(CALLS).containsExactly("create", "start", "close");
    }

    @Test
    void oneThatBlocksInItsStartIsGivenUp() throws IOException {
        Robot blocking = recording(step -> {
            if (step.equals("start")) {
                new Semaphore(0).acquireUninterruptibly();
            }
        });
        Robot robot =
                new GuardedRobot(blocking, new PluginCalls("It", getClass().getClassLoader()), Duration.ofMillis(50));
        assertThatThrownBy(() -> robot.start(new Heard()))
                .isInstanceOf(Failure.class)
                .hasMessageStartingWith("It failed to start: it did not return within 0.05 s");
    }

    @ParameterizedTest
    @CsvSource({"throws", "blocks"})
    void oneThatFailsToCloseHoldsNothingUp(String how) throws IOException {
        Robot robot = load("moody", "{" + how + ": close}");
        robot.start(new Heard());
        robot.close();
        assertThat(CALLS).endsWith("close");
    }

    private Robot load(String name, String settings) throws IOException {
        return Hardware.of(settings(name, settings), new StepClock()).robot();
    }

    private Settings settings(String name, String settings) throws IOException {
        Path file = Files.writeString(
                directory.resolve("s.yaml"),
                "robot:\n  driver: " + name + "\n  plugin_dir: .\n  plugin_settings: " + settings);
        return new SettingsReader(new Overrides(Map.of()).flag("config", file.toString())).read();
    }

    private void jar(String name, String services) throws IOException {
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(directory.resolve(name)))) {
            jar.putNextEntry(new JarEntry("META-INF/services/" + RobotPlugin.class.getName()));
            jar.write(services.getBytes(UTF_8));
        }
    }

    private static Robot recording(Consumer<String> act) {
        return new CommandRobot() {
            @Override
            public void start(RobotListener listener) {
                act.accept("start");
            }

            @Override
            protected void send(RobotCommand command) {
                act.accept(command.getClass().getSimpleName());
            }

            @Override
            public void close() {
                act.accept("close");
            }
        };
    }
}

package dev.teleopd.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.control.profile.Limits;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.DeviceSource;
import dev.teleopd.hardware.camera.HttpSource;
import dev.teleopd.hardware.camera.MockSource;
import dev.teleopd.hardware.driver.sim.Flaw;
import dev.teleopd.hardware.driver.sim.SimDriver;
import dev.teleopd.hardware.driver.sim.render.SimSource;
import dev.teleopd.hardware.driver.tcp.TcpDriver;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.support.ConfigException;
import dev.teleopd.testing.Saved;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SettingsTest {
    private static final String SAMPLE = """
            server:
              port: 1000
              auth: No
              state_dir: state
            robot:
              driver: TCP://Robot.local:7000
            camera_defaults: {fps: 15}
            cameras:
              front: 2
              top: {source: Mock, width: 1280, height: 720, rotation: 90, max_kbps: 900}
              rear:
            """;

    @TempDir
    Path directory;

    @Test
    void theDefaultsAreASimulatedRobotBehindACode() {
        Settings settings = new SettingsReader(new Overrides(Map.of())).read();
        assertThat(settings.server().address()).isEqualTo(new InetSocketAddress(9443));
        assertThat(settings.server().auth()).isTrue();
        assertThat(settings.cameras())
                .allMatch(camera -> camera.source() instanceof SimSource.Spec)
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("source")
                .isEqualTo(Stream.of("head", "wrist_left", "wrist_right")
                        .map(name -> new CameraSettings(name, MockSource.SPEC, 640, 360, 30, 0, 1300))
                        .toList());
        assertThat(settings.profile().limits()).isEqualTo(Limits.DEFAULT);
    }

    @ParameterizedTest
    @EnumSource
    void aFileReadsTheSameHoweverItIsSaved(Saved saved) throws IOException {
        Settings settings = new SettingsReader(new Overrides(Map.of())
                        .flag(
                                "config",
                                saved.write(directory.resolve("s.yaml"), SAMPLE).toString()))
                .read();
        assertThat(settings.server().auth()).isFalse();
        assertThat(settings.server().stateDirectory()).isEqualTo(directory.resolve("state"));
        assertThat(settings.driver()).isEqualTo(new TcpDriver("robot.local", 7000));
        assertThat(settings.cameras())
                .containsExactly(
                        new CameraSettings("front", new DeviceSource.Spec("2"), 640, 360, 15, 0, 1300),
                        new CameraSettings("top", MockSource.SPEC, 1280, 720, 15, 90, 900),
                        new CameraSettings("rear", new DeviceSource.Spec("/dev/video_rear"), 640, 360, 15, 0, 1300));
    }

    @Test
    void aFlagOverridesItsVariableWhichOverridesTheFile() throws IOException {
        Map<String, String> environment = Map.of(
                "TELEOPD_CONFIG",
                write(SAMPLE),
                "TELEOPD_PORT",
                "2000",
                "TELEOPD_CAMERA",
                "top=0, b=http://camera/?a=1");
        Settings byVariable = new SettingsReader(new Overrides(environment)).read();
        assertThat(byVariable.server().address().getPort()).isEqualTo(2000);
        assertThat(byVariable.cameras())
                .extracting(CameraSettings::source)
                .containsExactly(new DeviceSource.Spec("0"), new HttpSource.Spec(URI.create("http://camera/?a=1")));
        Settings byFlag = new SettingsReader(
                        new Overrides(environment).flag("port", "3000").camera("top=1"))
                .read();
        assertThat(byFlag.server().address().getPort()).isEqualTo(3000);
        assertThat(byFlag.cameras())
                .containsExactly(new CameraSettings("top", new DeviceSource.Spec("1"), 1280, 720, 15, 90, 900));
    }

    @Test
    void theSimulatorsFlawsAreAListOrWordsInAVariable() throws IOException {
        String file = write("robot: {sim_flaws: [Sag, lie]}");
        assertThat(new SettingsReader(new Overrides(Map.of("TELEOPD_CONFIG", file)))
                        .read()
                        .driver())
                .isEqualTo(new SimDriver(false, Set.of(Flaw.SAG, Flaw.LIE)));
        assertThat(new SettingsReader(new Overrides(Map.of("TELEOPD_SIM_FLAWS", "lag, stick")))
                        .read()
                        .driver())
                .isEqualTo(new SimDriver(false, Set.of(Flaw.LAG, Flaw.STICK)));
    }

    @Test
    void theDemoNeverReachesARealRobotOrTheNetworkByAccident() throws IOException {
        Settings settings = new SettingsReader(
                        new Overrides(Map.of("TELEOPD_BIND", "all", "TELEOPD_ROBOT", "tcp://robot:1"))
                                .flag("config", write(SAMPLE))
                                .flag("demo", "true"))
                .read();
        assertThat(settings.driver()).isEqualTo(new SimDriver(false, Set.of()));
        assertThat(settings.server().address().getHostString()).isEqualTo("127.0.0.1");
        assertThat(settings.cameras()).hasSize(3).allMatch(camera -> camera.source() instanceof SimSource.Spec);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "server:~  prot: 1|:2: server.prot is not a known key; did you mean \"port\"?",
                "Server:~  port: 1|:1: Server is not a known key; did you mean \"server\"?",
                "port: 1|:1: port is not a known key here; indent it under \"server:\"",
                "#~server:~  port: high|:3: server.port must be a whole number from 0 to 65535, not \"high\"",
                "server: {port: 70000}|:1: server.port must be a whole number from 0 to 65535",
                "server: 9443|:1: server must be a mapping",
                "server: {auth: maybe}|server.auth must be true or false",
                "server: {bind: robot}|must be an IP address",
                "server: {certificate: absent.pem}|absent.pem, which is not a file",
                "server:~  port: 1~  port: 2|:3: server.port is also given at",
                "server:~\tport: 1|indent with spaces",
                "server: [|not valid YAML",
                "version: 2|upgrade teleopd",
                "robot: {sim_flaws: [sag, wobble]}|must be any of sag, lag, stick and lie, not \"wobble\"",
                "robot: {driver: 'tcp://robot'}|must be sim, log, tcp://HOST:PORT, ws://HOST:PORT",
                "cameras:~  head:~    fps: 29,97|:3: cameras.head.fps must be a number from 1 to 120",
                "cameras: {head: {widht: 2}}|did you mean \"width\"?",
                "cameras: {head: {width: 641}}|an even number",
                "cameras: {head: {width: 4096, height: 2306}}|more pixels than 4096x2304",
                "cameras: {head: {rotation: 45}}|0, 90, 180 or 270",
                "cameras: {head: mokc}|must be a device index or path",
                "cameras: {'<b>': mock}|is no camera name",
                "cameras: {top: sim}|mounts only head, wrist_left, wrist_right",
                "robot: {driver: 'tcp://r:1'}~cameras: {head: sim}|but the robot is real",
                "server: &a {names: *a}|nested or repeated too much"
            })
    void aMistakeIsNamedWithFileLineAndCure(String yaml, String message) throws IOException {
        String file = write(yaml.replace('~', '\n'));
        assertThatThrownBy(() -> new SettingsReader(
                                new Overrides(Map.of()).flag("config", file).flag("port", "1"))
                        .read())
                .isInstanceOf(ConfigException.class)
                .hasMessageStartingWith(file + ":")
                .hasMessageContaining(message);
    }

    @Test
    void aCameraMayHaveAsManyPixelsAsH264Takes() throws IOException {
        String file = write("cameras: {head: {width: 4096, height: 2304}}");
        assertThat(new SettingsReader(new Overrides(Map.of()).flag("config", file))
                        .read()
                        .cameras())
                .extracting(CameraSettings::height)
                .containsExactly(2304);
    }

    @Test
    void aLegacyCodePageIsRefusedAtItsLine() throws IOException {
        Path file = Files.write(
                directory.resolve("s.yaml"), "server:\n  state_dir: café\n".getBytes(StandardCharsets.ISO_8859_1));
        assertThatThrownBy(() -> YamlFile.read(file))
                .hasMessageContaining("line 2 is not UTF-8 text; save the file as UTF-8");
    }

    @Test
    void aProfileChangesLimitsAndItsMistakesAreNamed() throws IOException {
        Saved.NOTEPAD_UNICODE.write(
                directory.resolve("astra.urdf"), Files.readString(Path.of("config/robots/astra.urdf")));
        String profile = Files.readString(Path.of("config/robots/astra.yaml"));
        assertThat(ProfileReader.read(write(profile.replace("lead: 0.15", "lead: 0.05")))
                        .limits()
                        .lead())
                .isEqualTo(0.05);
        String misspelt = write(profile.replace("link_ree_teleop", "link_ree_telop"));
        assertThatThrownBy(() -> ProfileReader.read(misspelt))
                .hasMessageContaining("arms.right.tool names no link")
                .hasMessageContaining("did you mean \"link_ree_teleop\"?");
        String cramped = write(profile.replace("max: [0.75, 0.95, 1.55]", "max: [0.2, 0.95, 1.55]"));
        assertThatThrownBy(() -> ProfileReader.read(cramped)).hasMessageContaining("outside the workspace");
    }

    @Test
    void actionsAreJointsForServoArmsAndElsePosesUnlessChosen() {
        BiFunction<String, String, ActionSpace> actions = (robot, flag) -> new SettingsReader(new Overrides(Map.of())
                        .flag("robot", robot)
                        .flag("profile", "so101")
                        .flag("actions", flag))
                .read()
                .learning()
                .actions();
        assertThat(actions.apply("sim", null)).isEqualTo(ActionSpace.POSES);
        assertThat(actions.apply("sim", "Joints")).isEqualTo(ActionSpace.JOINTS);
        assertThat(actions.apply("so101", null)).isEqualTo(ActionSpace.JOINTS);
        assertThat(actions.apply("so101", "poses")).isEqualTo(ActionSpace.POSES);
        assertThatThrownBy(() -> actions.apply("sim", "angles")).hasMessageContaining("poses or joints");
    }

    private String write(String text) throws IOException {
        return Files.writeString(directory.resolve("s.yaml"), text).toString();
    }
}

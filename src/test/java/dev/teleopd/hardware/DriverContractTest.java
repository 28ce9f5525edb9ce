package dev.teleopd.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.hardware.driver.DriverType;
import dev.teleopd.hardware.driver.sim.SimulatedRobot;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotState;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.DoctorReport;
import dev.teleopd.support.Failure;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.Heard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every driver in {@link Drivers#ALL} must do. One that needs hardware or a library is checked without it here, and
 * says so; its own tests cover its protocol.
 */
class DriverContractTest {
    @TempDir
    Path directory;

    static Stream<Named<DriverType>> drivers() {
        return Drivers.ALL.stream().map(type -> Named.of(type.syntax(), type));
    }

    @ParameterizedTest
    @MethodSource("drivers")
    void itAloneAnswersToItsSyntaxInAnyLetterCase(DriverType type) throws IOException {
        try (SilentPeer peer = new SilentPeer()) {
            ConfigValue shouted =
                    ConfigValue.scalar("--robot", peer.fill(type.syntax()).toUpperCase(Locale.ROOT));
            assertThat(Drivers.ALL).filteredOn(other -> other.matches(shouted)).containsExactly(type);
        }
        assertThatThrownBy(() -> read("?", "")).hasMessageContaining(type.syntax());
        if (type.syntax().contains(":")) {
            assertThatThrownBy(() -> read(type.syntax().replaceFirst("\\[?:.*", ":"), ""))
                    .isInstanceOf(ConfigException.class)
                    .hasMessageStartingWith("--robot ");
        }
    }

    @ParameterizedTest
    @MethodSource("drivers")
    void aMistakeInEachOfItsKeysIsNamed(DriverType type) throws IOException {
        try (SilentPeer peer = new SilentPeer()) {
            String driver = peer.fill(type.syntax());
            assertThatNoException().isThrownBy(() -> read(driver, ""));
            for (String key : type.settings().keySet()) {
                assertThatThrownBy(() -> read(driver, "robot: {" + key + ": {a: b}}"))
                        .isInstanceOf(ConfigException.class)
                        .hasMessageContaining(":1: robot." + key + " must be");
            }
        }
    }

    @ParameterizedTest
    @MethodSource("drivers")
    void itStartsWithoutItsRobotAndLeavesNothingBehind(DriverType type) throws IOException {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        try (SilentPeer peer = new SilentPeer()) {
            Settings settings = read(peer.fill(type.syntax()), "");
            List<String> findings = new ArrayList<>();
            if (!settings.driver().checkInstallation(new DoctorReport(findings::add))) {
                assertThat(findings).anyMatch(line -> line.startsWith("FAIL"));
                assertThatThrownBy(() -> settings.driver().create(settings.profile(), Clock.system()))
                        .isInstanceOfAny(ConfigException.class, Failure.class);
                System.out.println(
                        type.syntax() + " is not installed, so only its settings and its refusal were checked");
                return;
            }
            settings.driver().create(settings.profile(), Clock.system()).close();
            try (Robot robot = settings.driver().create(settings.profile(), Clock.system())) {
                assertThat(robot instanceof SimulatedRobot)
                        .isEqualTo(settings.driver().hasScene());
                run(type, robot, settings.profile());
            }
        }
        Await.endOfThreadsSince(before);
    }

    private static void run(DriverType type, Robot robot, RobotProfile profile) {
        Heard heard = new Heard();
        Queue<RobotState> states = heard.states;
        robot.start(heard);
        boolean absent = SilentPeer.hasPlaceholder(type.syntax());
        if (!absent) {
            Await.until("a stream of states", () -> states.size() >= 2);
        }
        profile.arms().forEach((side, arm) -> {
            double[] home = arm.homeJoints(Posture.READY, profile.startLift());
            if (profile.takesJoints()) {
                List<Joint> joints = arm.chain().movingJoints();
                robot.moveJoints(
                        side,
                        IntStream.range(0, home.length)
                                .boxed()
                                .collect(Collectors.toMap(i -> joints.get(i).name(), i -> home[i])));
            } else {
                robot.moveArm(side, new ArmGoal(arm.chain().forward(home), Optional.empty()));
            }
            robot.moveGripper(side, 0);
            assertThat(states)
                    .allMatch(
                            state -> arm.chain().valuesIn(state.joints()).isPresent()
                                    || (!profile.takesJoints()
                                            && state.tool(side).isPresent()),
                            "tells where the arm is");
        });
        robot.moveHead(0, 0);
        robot.driveBase(0, 0);
        robot.reset();
        robot.done();
        if (absent) {
            assertThat(states).as("states of a robot that is not there").isEmpty();
            System.out.println(type.syntax() + " needs a robot, so only how it does without one was checked");
        }
    }

    private Settings read(String driver, String yaml) throws IOException {
        Path file = Files.writeString(directory.resolve("s.yaml"), yaml);
        return new SettingsReader(
                        new Overrides(Map.of()).flag("config", file.toString()).flag("robot", driver))
                .read();
    }
}

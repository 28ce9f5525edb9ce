package dev.teleopd.hardware.driver.mujoco;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.sim.Room;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.ConfigException;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Needs libmujoco, so its name keeps it out of the usual tests. {@code scripts/interop mujoco} runs it. */
class PhysicsInterop {
    private static final RobotProfile SO101 = ProfileReader.read("so101");
    private static final RobotProfile ASTRA = ProfileReader.read("astra");
    private static final String IN_THE_BIN = "The cube is in the bin";

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"0.5, 0.020, 0.030", "1, 0.010, 0.015", "4, 0.002, 0.004"})
    void theArmRestsBelowTheTargetThatItReports(double stiffness, double leastSag, double mostSag) {
        try (Simulation sim = new Simulation(SO101, stiffness)) {
            Vec3 first = sim.tool().position();
            sim.run(5);
            assertThat(sim.tool().position().distanceTo(first)).isLessThan(1e-5);
            assertThat(sim.target().position().z() - first.z()).isBetween(leastSag, mostSag);
            assertThat(sim.state().targets().joints()).containsEntry("shoulder_lift", -0.3);
            assertThat(sim.state().targets().gripper(Side.LEFT).orElseThrow()).isCloseTo(0.04, within(1e-9));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "so101, 0.5",
        "so101, 1",
        "so101, 10",
        "so100, 1",
        "so101-pair, 1",
        "lekiwi, 1",
        "astra, 0.5",
        "astra, 1",
        "astra, 10"
    })
    void theJawsHoldTheCubeUntilTheyOpenOverTheBin(String profile, double stiffness) {
        try (Simulation sim = new Simulation(ProfileReader.read(profile), stiffness)) {
            sim.pickUpCube();
            Vec3 held = sim.cube();
            assertThat(held.z()).isGreaterThan(sim.cell.cube().z() + 2 * sim.cell.cubeSide());
            assertThat(sim.state().gripper(Side.LEFT).orElseThrow()).isGreaterThan(0.4 * sim.cell.cubeSide());
            assertThat(sim.state().targets().gripper(Side.LEFT).orElseThrow()).isCloseTo(0, within(1e-9));
            sim.run(60);
            assertThat(sim.cube().distanceTo(held)).isLessThan(0.0005);
            assertThat(sim.heard.messages).doesNotContain(IN_THE_BIN);

            sim.dropIntoBin();
            assertThat(sim.heard.messages).containsOnlyOnce(IN_THE_BIN);
            sim.robot.reset();
            sim.run(1);
            assertThat(sim.cube().distanceTo(sim.cell.cube())).isLessThan(0.001);
            assertThat(sim.heard.faults).isEmpty();
        }
    }

    @Test
    void aGripperThatIsToldToStayWhereItIsLosesTheCube() {
        try (Simulation sim = new Simulation(SO101, 1)) {
            sim.pickUpCube();
            sim.robot.moveGripper(Side.LEFT, sim.state().gripper(Side.LEFT).orElseThrow() + 0.0005);
            sim.run(2);
            assertThat(sim.cube().z()).isCloseTo(sim.cell.cube().z(), within(0.001));
        }
    }

    @Test
    void theTableStopsTheFingers() {
        try (Simulation sim = new Simulation(SO101, 1)) {
            sim.moveBy(Vec3.Z.times(-0.05 - sim.target().position().z()));
            assertThat(sim.target().position().z()).isLessThan(-0.045);
            assertThat(sim.tool().position().z()).isBetween(0.0, 0.01);
        }
    }

    @Test
    void theBaseDrivesStopsWithoutCommandsAndIsStoppedByTheTable() {
        try (Simulation sim = new Simulation(ASTRA, 1)) {
            drive(sim, -0.3, 0, 2);
            assertThat(base(sim).linear()).isCloseTo(-0.3, within(0.01));
            sim.run(0.6);
            assertThat(base(sim).linear()).isCloseTo(0, within(0.005));
            assertThat(base(sim).x()).isBetween(-0.7, -0.6);

            drive(sim, 0, 0.5, 2);
            assertThat(base(sim).angular()).isCloseTo(0.5, within(0.02));
            sim.robot.reset();
            drive(sim, 0.3, 0, 5);
            assertThat(base(sim).linear()).isCloseTo(0, within(0.005));
            // The base fits under the table, and the column behind its centre does not.
            assertThat(base(sim).x()).isCloseTo(Room.TABLE.x().min(), within(0.1));
            assertThat(sim.heard.faults).isEmpty();
        }
    }

    @Test
    void leKiwiDrivesSidewaysInItsOwnFrame() {
        try (Simulation sim = new Simulation(ProfileReader.read("lekiwi"), 1)) {
            drive(sim, -0.2, 0, 2);
            drive(sim, 0, Math.PI / 4, 2);
            sim.run(1);
            RobotState.Base before = base(sim);
            for (int i = 0; i < 10; i++) {
                sim.robot.driveBase(0, 0.2, 0);
                sim.run(0.1);
            }
            assertThat(sim.state().lateral()).isCloseTo(0.2, within(0.01));
            assertThat(base(sim).linear()).isCloseTo(0, within(0.01));
            assertThat(base(sim).x() - before.x()).isCloseTo(-0.19 * Math.sin(before.yaw()), within(0.01));
            sim.run(0.6);
            assertThat(sim.state().lateral()).isCloseTo(0, within(0.005));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "so101, TUCKED, 0, 0.01",
        "so100, TUCKED, 0, 0.01",
        "so101-pair, TUCKED, 0, 0.01",
        "lekiwi, TUCKED, 0, 0.01",
        "so101, READY, 0.08, 1"
    })
    void withoutTorqueOnlyATuckedArmStays(String name, Posture posture, double leastFall, double mostFall) {
        RobotProfile profile = ProfileReader.read(name);
        ArmProfile arm = profile.arm(Side.LEFT);
        double[] home = arm.homeJoints(posture, 0);
        try (Simulation sim = new Simulation(profile, 1)) {
            sim.grip(0);
            sim.robot.moveJoints(Side.LEFT, arm.chain().named(home));
            sim.run(3);
            for (int i = 0; i < 1000; i++) {
                // A servo whose target follows its joint only damps it, as a gearbox does.
                sim.robot.moveJoints(
                        Side.LEFT,
                        arm.chain()
                                .named(arm.chain()
                                        .valuesIn(sim.state().joints())
                                        .orElseThrow()));
                sim.run(0.01);
            }
            assertThat(sim.tool().distanceTo(arm.chain().forward(home))).isBetween(leastFall, mostFall);
        }
    }

    @Test
    void theHeadTurns() {
        try (Simulation sim = new Simulation(ASTRA, 1)) {
            sim.robot.moveHead(0.5, 0.2);
            sim.run(2);
            assertThat(sim.state().head().orElseThrow().pan()).isCloseTo(0.5, within(0.03));
            assertThat(sim.state().head().orElseThrow().tilt()).isCloseTo(0.2, within(0.03));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (?s)<inertial>.*?</inertial> | ''
            effort="[\\d.]+"             | ''
            effort="[\\d.]+"             | effort="1000"
            ixx="[^"]+"                  | ixx="0"
            mass value="0.1"             | mass value="heavy"
            upper_arm_link               | world
            wrist_link                   | &lt;a &amp; &quot;ü&quot;>
            """)
    void aUrdfWithGapsOrOddNamesStillDoesTheJob(String pattern, String replacement) throws IOException {
        try (Simulation sim = new Simulation(so101With(pattern, replacement), 1)) {
            sim.pickUpCube();
            sim.dropIntoBin();
            assertThat(sim.heard.messages).contains(IN_THE_BIN);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            name="gripper" type="revolute"   | name="gripper" type="fixed" | the left gripper's joint gripper is fixed
            lower="-1.91986" upper="1.91986" | lower="0" upper="0"         | shoulder_pan has no range in its <limit>
            sim_position: .*                 | sim_position: [0.34, 0, 0.64] | is in the table; change the profile's home or sim_position
            """)
    void aRobotThatCannotBeSimulatedIsRefusedWithTheReason(String pattern, String replacement, String reason) {
        assertThatThrownBy(() -> new Simulation(so101With(pattern, replacement), 1).close())
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("MuJoCo cannot simulate SO-101", reason);
    }

    @Test
    void aModelThatMujocoRejectsIsRefusedInItsWords() {
        assertThatThrownBy(() -> new Simulation(SO101, 1, xml -> xml.replace("implicitfast", "guess")).close())
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("MuJoCo cannot simulate SO-101", "guess");
    }

    @Test
    void aSimulationThatDivergesStartsAfreshAndSaysSo() {
        try (Simulation sim = new Simulation(SO101, 1)) {
            Vec3 home = sim.tool().position();
            sim.moveBy(Vec3.Z.times(0.05));
            sim.robot.moveGripper(Side.LEFT, Double.NaN);
            sim.run(1);
            assertThat(sim.heard.faults).singleElement().asString().contains("has started afresh");
            assertThat(sim.tool().position().distanceTo(home)).isLessThan(1e-4);
        }
    }

    /** Left to itself, MuJoCo would end the process. */
    @Test
    void aFatalErrorInMujocoIsAnException() {
        String crowded = "<mujoco><size memory='44K'/><worldbody>"
                + "<body><freejoint/><geom size='1'/></body>".repeat(6) + "</worldbody></mujoco>";
        try (Engine engine = new Engine(Simulation.library(), crowded)) {
            assertThatThrownBy(() -> engine.step(new double[0], 1))
                    .hasMessageContaining("out of memory")
                    .isInstanceOfSatisfying(
                            EngineException.class, e -> assertThat(e.isFatal()).isTrue());
        }
    }

    private static void drive(Simulation sim, double linear, double angular, int seconds) {
        for (int i = 0; i < 10 * seconds; i++) {
            sim.robot.driveBase(linear, angular);
            sim.run(0.1);
        }
    }

    private static RobotState.Base base(Simulation sim) {
        return sim.state().base().orElseThrow();
    }

    private RobotProfile so101With(String pattern, String replacement) throws IOException {
        return ProfileReader.read(
                MujocoSetUpTest.so101With(directory, pattern, replacement).toString());
    }
}

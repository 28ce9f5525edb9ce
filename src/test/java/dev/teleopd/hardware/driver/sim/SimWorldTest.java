package dev.teleopd.hardware.driver.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimWorldTest {
    private SimWorld world = new SimWorld(Astra.PROFILE, Set.of());
    private final List<String> messages = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({"LEFT, 0, red", "RIGHT, 1, green", "LEFT, 2, yellow"})
    void everyBlockCanBePutInTheBinAndResetPutsItBack(Side side, int index, String name) {
        Vec3 start = block(index);
        reach(side, start.x(), start.y(), 0.92);
        reach(side, start.x(), start.y(), 0.7);
        assertThat(tool(side).position().z()).as("the table stops the fingers").isCloseTo(0.813, within(0.001));
        grip(side, 0);
        assertThat(world.state().gripper(side)).contains(0.02);
        reach(side, start.x(), start.y(), 0.92);
        assertThat(block(index).z()).isGreaterThan(0.86);
        reach(side, 0.53, 0, 0.92);
        grip(side, 0.055);
        assertThat(messages).containsExactly("The " + name + " block is in the bin (1 of 3)");
        world.reset();
        assertThat(block(index)).isEqualTo(start);
    }

    @Test
    void fingersThatCloseAboveABlockTakeNothing() {
        Vec3 start = block(0);
        reach(Side.LEFT, start.x(), start.y(), 0.9);
        grip(Side.LEFT, 0);
        assertThat(world.state().gripper(Side.LEFT)).contains(0.0);
        assertThat(block(0)).isEqualTo(start);
    }

    @Test
    void aGoalOutOfReachIsReportedAndJointsKeepToTheirSpeed() {
        world.armAndGripper(Side.LEFT).arm().setGoal(Pose.at(0.2512, 0.3791, 1.5));
        run(0.2);
        assertThat(tool(Side.LEFT).position().z()).isCloseTo(0.92 + 0.6 * 0.2, within(0.03));
        assertThat(messages).containsExactly("The left arm's goal is out of reach");
    }

    @Test
    void theArmComesBackFromFullStretch() {
        reach(Side.LEFT, 0.9, 0.3, 0.92);
        reach(Side.LEFT, 0.25, 0.38, 0.92);
        assertThat(tool(Side.LEFT).isNear(Pose.at(0.25, 0.38, 0.92), 0.001, 0.01))
                .isTrue();
    }

    @Test
    void theBaseDrivesTimesOutAndIsStoppedByTheTable() {
        world.base().drive(-0.5, 0, 0);
        run(2);
        assertThat(world.base().worldFromBase().position().x()).isCloseTo(-0.15, within(0.01));
        for (int i = 0; i < 20; i++) {
            world.base().drive(0.5, 0, 0);
            run(0.1);
        }
        assertThat(world.base().worldFromBase().position().x()).isCloseTo(0.07, within(0.005));
        assertThat(messages).contains("The base is blocked; back away or turn");
    }

    @Test
    void positivePanLooksRightAndPositiveTiltDown() {
        world.setHeadGoal(0.5, 0.3);
        run(1);
        Rotation camera = world.scene().links().get("link_head_camera").rotation();
        assertThat(camera.angleTo(Rotation.fromRollPitchYaw(0, 0.3, -0.5))).isLessThan(0.001);
    }

    @Test
    void aFlawedArmSagsLagsAndSticks() {
        Pose home = tool(Side.LEFT);
        world = new SimWorld(Astra.PROFILE, Set.of(Flaw.SAG));
        assertThat(tool(Side.LEFT).position().z()).isCloseTo(home.position().z() - 0.02, within(0.001));

        Pose above = Pose.at(0, 0, 0.02).times(home);
        world = new SimWorld(Astra.PROFILE, Set.of(Flaw.LAG));
        world.armAndGripper(Side.LEFT).arm().setGoal(above);
        run(0.1);
        assertThat(tool(Side.LEFT).distanceTo(above)).isCloseTo(0.02 / Math.E, within(0.001));

        world = new SimWorld(Astra.PROFILE, Set.of(Flaw.STICK));
        world.armAndGripper(Side.LEFT).arm().setGoal(above);
        run(1);
        assertThat(tool(Side.LEFT).distanceTo(above)).isCloseTo(0.001, within(0.0001));
    }

    private void reach(Side side, double x, double y, double z) {
        Pose goal = tool(side);
        for (int i = 0; i < 300; i++) {
            goal = goal.toward(Pose.at(x, y, z), 0.004, 0.01);
            world.armAndGripper(side).arm().setGoal(goal);
            run(0.01);
        }
    }

    private void grip(Side side, double opening) {
        world.armAndGripper(side).gripper().setOpening(opening);
        run(1);
    }

    private void run(double seconds) {
        for (int i = 0; i < Math.round(100 * seconds); i++) {
            world.step(0.01, messages::add);
        }
    }

    private Pose tool(Side side) {
        return world.state().tool(side).orElseThrow();
    }

    private Vec3 block(int index) {
        return world.scene().blocks().get(index).pose().position();
    }
}

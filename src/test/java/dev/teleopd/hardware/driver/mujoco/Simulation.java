package dev.teleopd.hardware.driver.mujoco;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Heard;
import dev.teleopd.testing.StepClock;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The driver on the real library that TELEOPD_MUJOCO_LIBRARY names, stepped by hand. It moves the left arm. */
final class Simulation implements AutoCloseable {
    private static final double STEP_SECONDS = 0.01;
    private static final double METRES_PER_SECOND = 0.15;

    final Heard heard = new Heard();
    final MujocoRobot robot;
    final Workcell cell;
    private final ArmProfile arm;
    private final StepClock clock = new StepClock();
    private RobotState state = RobotState.EMPTY;

    Simulation(RobotProfile profile, double stiffness) {
        this(profile, stiffness, UnaryOperator.identity());
    }

    /** {@code edit} changes the model's XML before MuJoCo reads it. */
    Simulation(RobotProfile profile, double stiffness, UnaryOperator<String> edit) {
        this.robot = new MujocoRobot(profile, stiffness, xml -> new Engine(library(), edit.apply(xml)), clock);
        this.cell = Workcell.of(profile);
        this.arm = profile.arm(Side.LEFT);
        run(STEP_SECONDS);
    }

    static MujocoLibrary library() {
        Optional<Path> named =
                Optional.ofNullable(System.getenv("TELEOPD_MUJOCO_LIBRARY")).map(Path::of);
        return MujocoLibrary.load(named);
    }

    void run(double seconds) {
        for (int i = 0; i < Math.round(seconds / STEP_SECONDS); i++) {
            clock.advance(STEP_SECONDS);
            robot.step(heard);
            state = Optional.ofNullable(heard.states.poll()).orElse(state);
        }
    }

    RobotState state() {
        return state;
    }

    Pose tool() {
        return state.tool(Side.LEFT).orElseThrow();
    }

    Pose target() {
        return state.targets().tool(Side.LEFT).orElseThrow();
    }

    /** In the room's frame, like the places that the methods below take. */
    Vec3 cube() {
        return robot.scene().blocks().get(0).pose().position();
    }

    /** The point between the fingertips. */
    Vec3 grasp() {
        return cell.robot().plus(tool().apply(arm.gripper().toolFromGrasp()));
    }

    /** Moves the target along a straight line, and waits for the arm to settle. */
    void moveBy(Vec3 way) {
        Pose from = target();
        int steps = 1 + (int) (way.norm() / METRES_PER_SECOND / STEP_SECONDS);
        for (int i = 1; i <= steps; i++) {
            Pose goal = new Pose(from.position().plus(way.times((double) i / steps)), from.rotation());
            robot.moveArm(Side.LEFT, new ArmGoal(goal, Optional.empty()));
            run(STEP_SECONDS);
        }
        run(0.5);
    }

    /** The second move makes up for the change in sag, as an operator would. */
    void reach(Vec3 place) {
        moveBy(place.minus(grasp()));
        moveBy(place.minus(grasp()));
    }

    void grip(double openingShare) {
        robot.moveGripper(Side.LEFT, openingShare * arm.gripper().open());
        run(1);
    }

    /** It comes down a little to the left, which is where the SO-101 has its fixed jaw. */
    void pickUpCube() {
        Vec3 place = cube().plus(Vec3.Y.times(0.15 * cell.cubeSide()));
        reach(place.plus(Vec3.Z.times(3 * cell.cubeSide())));
        reach(place);
        grip(0);
        moveBy(Vec3.Z.times(3 * cell.cubeSide()));
    }

    void dropIntoBin() {
        reach(cell.bin().centre().plus(Vec3.Z.times(2.5 * cell.cubeSide())));
        grip(1);
        run(1);
    }

    @Override
    public void close() {
        robot.close();
    }
}

package dev.teleopd.hardware.driver.mujoco;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.sim.Scene;
import dev.teleopd.hardware.driver.sim.SimulatedRobot;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The driver of the robot in MuJoCo. It steps the world on a thread of its own. */
public final class MujocoRobot implements SimulatedRobot {
    /** In every scene this stands for a camera on a tripod, for a profile that mounts none. */
    public static final String OVERVIEW_LINK = "<overview>";

    private static final Logger LOG = LoggerFactory.getLogger(MujocoRobot.class);
    private static final double PERIOD_SECONDS = 0.01;
    /** After a longer pause the simulation falls behind the clock, rather than leaping. */
    private static final double MAX_STEP_SECONDS = 0.05;

    private final PhysicsWorld world;
    private final Clock clock;
    private volatile Scene scene;
    private @Nullable Thread thread;
    private double steppedAt;
    private boolean resetIsDue;
    private boolean ended;

    MujocoRobot(RobotProfile profile, double stiffness, Function<String, Engine> compiler, Clock clock) {
        try {
            this.world = new PhysicsWorld(profile, stiffness, compiler);
        } catch (EngineException e) {
            throw new ConfigException(
                    "MuJoCo cannot simulate " + profile.name() + " (" + reason(e)
                            + "); check the URDF's masses, inertias and efforts",
                    e);
        }
        this.clock = clock;
        this.scene = world.scene();
        this.steppedAt = clock.seconds();
    }

    @Override
    public Scene scene() {
        return scene;
    }

    @Override
    public synchronized void start(RobotListener listener) {
        Workcell cell = world.cell();
        LOG.info(
                "In MuJoCo the cube is at {} and the bin at {}, in metres from the robot's base",
                text(cell.cube().minus(cell.robot())),
                text(cell.bin().centre().minus(cell.robot())));
        for (Side side : world.armsWithoutFingers()) {
            LOG.warn(
                    "The {} gripper may not hold the cube: no finger has a shape near its grasp_link, or else its tool."
                            + " Meshes are not read, so give each finger a <collision> box in the URDF",
                    side.key());
        }
        thread = Threads.periodic("mujoco", PERIOD_SECONDS, () -> step(listener));
        thread.start();
    }

    @Override
    public synchronized void moveArm(Side side, ArmGoal goal) {
        world.servos().moveTool(side, goal.baseFromTool());
    }

    @Override
    public synchronized void moveJoints(Side side, Map<String, Double> positions) {
        world.servos().moveJoints(positions);
    }

    @Override
    public synchronized void moveGripper(Side side, double openingMetres) {
        world.servos().moveGripper(side, openingMetres);
    }

    @Override
    public synchronized void moveHead(double panRadians, double tiltRadians) {
        world.servos().moveHead(panRadians, tiltRadians);
    }

    @Override
    public void driveBase(double metresPerSecond, double radiansPerSecond) {
        driveBase(metresPerSecond, 0, radiansPerSecond);
    }

    @Override
    public synchronized void driveBase(double forward, double left, double turn) {
        world.base().drive(forward, left, turn);
    }

    @Override
    public synchronized void reset() {
        resetIsDue = true;
    }

    @Override
    public synchronized void close() {
        ended = true;
        world.close();
        if (thread != null) {
            thread.interrupt();
        }
    }

    synchronized void step(RobotListener listener) {
        if (ended) {
            return;
        }
        try {
            advance(listener);
        } catch (EngineException e) {
            ended = true;
            LOG.error("MuJoCo has failed: {}", reason(e));
            listener.onFault("MuJoCo has failed (" + reason(e) + "); restart teleopd");
        }
    }

    private void advance(RobotListener listener) {
        double now = clock.seconds();
        double seconds = Math.min(now - steppedAt, MAX_STEP_SECONDS);
        steppedAt = now;
        if (resetIsDue) {
            resetIsDue = false;
            world.reset();
        }
        try {
            world.step(seconds, listener::onMessage);
        } catch (EngineException e) {
            if (e.isFatal()) {
                throw e;
            }
            world.restart();
            String text = "The simulation became unstable, and has started afresh (" + reason(e) + ")";
            listener.onFault(text);
            // The next state clears the fault, so the operator would not have time to read it.
            listener.onMessage(text);
            return;
        }
        scene = world.scene();
        listener.onState(world.state());
    }

    private static String reason(EngineException e) {
        return Text.oneLine(Text.reason(e), 300);
    }

    private static String text(Vec3 point) {
        return String.format(Locale.ROOT, "[%.3f, %.3f, %.3f]", point.x(), point.y(), point.z());
    }
}

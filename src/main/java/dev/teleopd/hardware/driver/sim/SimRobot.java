package dev.teleopd.hardware.driver.sim;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Threads;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The driver of the simulated robot. It steps the world on a thread of its own. */
public final class SimRobot implements SimulatedRobot {
    private static final double PERIOD_SECONDS = 0.01;
    private static final double MAX_STEP_SECONDS = 0.05;

    private final SimWorld world;
    private final @Nullable FalseReports falseReports;
    private final Clock clock;
    private @Nullable Thread thread;
    private double steppedAt;

    public SimRobot(RobotProfile profile, Set<Flaw> flaws, Clock clock) {
        this.world = new SimWorld(profile, flaws);
        this.falseReports = flaws.contains(Flaw.LIE) ? new FalseReports(profile) : null;
        this.clock = clock;
    }

    @Override
    public synchronized Scene scene() {
        return world.scene();
    }

    /** The true one, whatever is reported. */
    public synchronized RobotState state() {
        return world.state();
    }

    @Override
    public synchronized void start(RobotListener listener) {
        steppedAt = clock.seconds();
        thread = Threads.periodic("sim", PERIOD_SECONDS, () -> step(listener));
        thread.start();
    }

    @Override
    public synchronized void moveArm(Side side, ArmGoal goal) {
        world.armAndGripper(side).arm().setGoal(goal.baseFromTool());
    }

    @Override
    public synchronized void moveJoints(Side side, Map<String, Double> positions) {
        world.armAndGripper(side).arm().setJoints(positions);
    }

    @Override
    public synchronized void moveGripper(Side side, double openingMetres) {
        world.armAndGripper(side).gripper().setOpening(openingMetres);
    }

    @Override
    public synchronized void moveHead(double panRadians, double tiltRadians) {
        world.setHeadGoal(panRadians, tiltRadians);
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
        world.reset();
    }

    @Override
    public synchronized void close() {
        if (thread != null) {
            thread.interrupt();
        }
    }

    /** Brings the world to the clock's time, and reports. A test calls it in place of {@link #start}. */
    public synchronized void step(RobotListener listener) {
        double now = clock.seconds();
        world.step(Math.min(now - steppedAt, MAX_STEP_SECONDS), listener::onMessage);
        steppedAt = now;
        if (falseReports == null) {
            listener.onState(state());
        } else {
            falseReports.report(state(), listener);
        }
    }
}

package dev.teleopd.control;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.device.Devices;
import dev.teleopd.control.device.Leaders;
import dev.teleopd.control.device.Pedals;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.server.protocol.ControlTexts;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.StepClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/** A Teleoperator on a stepped clock, in front of a {@link SpringArm} that reports fifty times a second. */
final class SoftArmBench implements ControlOutputs {
    static final RobotProfile SO101 = ProfileReader.read("so101");
    static final double[] START = {0, -0.3, -0.2, 0.8, 0};

    final StepClock clock = new StepClock();
    final Teleoperator teleoperator;
    final SpringArm arm;
    final List<RobotCommand> sent = new ArrayList<>();
    final List<String> texts = new ArrayList<>();
    /** The tool's places since {@link #watch}. */
    final List<Vec3> trail = new ArrayList<>();

    boolean reports = true;
    boolean reportsTargets;
    /** Whether the operator's page sends anything, and whether that includes the readings of {@link #hand}. */
    boolean streams = true;

    boolean leads = true;
    UnaryOperator<RobotState> report = state -> state;
    int falseReports;
    double gripperGoal = 0.04;
    /** The opening at which the fingers meet an object. */
    double object;

    double[] jog = ControlBench.axis(0, 0);
    Vec3 hand;
    Double trigger;
    List<Double> pedals;
    private int ticks;

    SoftArmBench(boolean takesJoints, double stiffness) {
        this(takesJoints ? SO101 : Astra.with(SO101, false, SO101.limits()), stiffness, START);
    }

    SoftArmBench(RobotProfile profile, double stiffness, double[] start) {
        teleoperator =
                new Teleoperator(profile, profile, () -> Devices.create(profile.limits(), Astra.HANDLE), clock, this);
        arm = new SpringArm(profile.arm(Side.LEFT).chain(), stiffness, start);
        arm.run(1.5);
        run(0.3);
    }

    @Override
    public void send(RobotCommand command) {
        sent.add(command);
        if (command instanceof RobotCommand.Joints joints) {
            arm.targets = arm.chain.valuesIn(joints.positions()).orElseThrow();
        } else if (command instanceof RobotCommand.Goal goal) {
            arm.targets = arm.chain.inverse(goal.goal().baseFromTool(), arm.targets);
        } else if (command instanceof RobotCommand.Grip grip) {
            gripperGoal = grip.opening();
        }
    }

    @Override
    public void report(Notice notice) {
        texts.add(ControlTexts.of(notice));
    }

    @Override
    public void falseReport(String reason) {
        falseReports++;
    }

    void run(double seconds) {
        for (long left = Math.round(seconds / ControlBench.TICK); left > 0; left--) {
            // What is reported now was measured a tick ago.
            RobotState state = state();
            clock.advance(ControlBench.TICK);
            arm.run(ControlBench.TICK);
            trail.add(tool());
            if (++ticks % 2 == 0) {
                stream(state);
            }
            teleoperator.step();
        }
    }

    void command(Command command) {
        teleoperator.accept(new Event.Commanded(command));
        teleoperator.step();
    }

    /** Engages and moves a little, after which the robot holds a goal of ours. */
    void engageAndMove() {
        command(Command.ARM);
        press(1, 0.25, 0.2);
        run(2.5);
    }

    /** Holds a key, and releases it. Axes are those of {@link ControlBench#axis}; full speed is 0.2 m/s. */
    void press(int axis, double speed, double seconds) {
        jog = ControlBench.axis(axis, speed);
        run(seconds);
        jog = ControlBench.axis(0, 0);
        run(0.02);
    }

    /** Moves a VR controller, which takes hold first if there is none. */
    void lead(Vec3 way, double seconds) {
        if (hand == null) {
            hand = Vec3.ZERO;
            run(0.3);
        }
        for (long left = Math.round(seconds / ControlBench.TICK); left > 0; left--) {
            hand = hand.plus(way.times(ControlBench.TICK / seconds));
            run(ControlBench.TICK);
        }
    }

    Vec3 tool() {
        return arm.tool().position();
    }

    Status status() {
        return teleoperator.status();
    }

    /** Starts the trail anew, and returns where the tool is. */
    Vec3 watch() {
        trail.clear();
        return tool();
    }

    double greatest(ToDoubleFunction<Vec3> figure) {
        return trail.stream().mapToDouble(figure).max().orElseThrow();
    }

    private RobotState state() {
        RobotState state = RobotState.EMPTY
                .withJoints(arm.chain.named(arm.joints))
                .withGripper(Side.LEFT, Math.max(object, gripperGoal));
        return reportsTargets
                ? state.withTargets(RobotState.EMPTY
                        .withJoints(arm.chain.named(arm.targets))
                        .withGripper(Side.LEFT, gripperGoal))
                : state;
    }

    private void stream(RobotState state) {
        if (reports) {
            teleoperator.accept(new Event.RobotReported(report.apply(state)));
        }
        if (!streams) {
            return;
        }
        teleoperator.accept(ControlBench.jogAt(clock.seconds(), jog));
        if (pedals != null) {
            teleoperator.accept(new Pedals.Reading(pedals));
        }
        if (!leads) {
            return;
        }
        Leaders.Lead lead = new Leaders.Lead(
                Optional.ofNullable(hand).map(place -> new Pose(place, Rotation.IDENTITY)),
                CombinedInput.Axes.BASE,
                0,
                trigger == null ? 1 : trigger);
        teleoperator.accept(new Leaders.Reading(
                clock.seconds(), hand == null && trigger == null ? Map.of() : Map.of(Side.LEFT, lead)));
    }
}

package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.device.Devices;
import dev.teleopd.control.device.Handles;
import dev.teleopd.control.device.Jog;
import dev.teleopd.control.device.Pedals;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.sim.Flaw;
import dev.teleopd.hardware.driver.sim.SimRobot;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.server.protocol.ControlTexts;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Heard;
import dev.teleopd.testing.StepClock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** A Teleoperator on a stepped clock, with a robot, and an operator whose streams run until they are set to null. */
final class ControlBench implements ControlOutputs {
    static final double TICK = 0.01;
    static final Pose LEFT_HAND = new Pose(new Vec3(0.16, 0.02, 0.5), Astra.UPRIGHT);
    static final Pose RIGHT_HAND = new Pose(new Vec3(-0.16, 0.02, 0.5), Astra.UPRIGHT);

    final StepClock clock = new StepClock();
    final Teleoperator teleoperator = new Teleoperator(
            Astra.PROFILE, Astra.PROFILE, () -> Devices.create(Astra.PROFILE.limits(), Astra.HANDLE), clock, this);
    final List<RobotCommand> sent = new ArrayList<>();
    final List<String> texts = new ArrayList<>();
    final Map<Side, Pose> tools =
            new EnumMap<>(Map.of(Side.LEFT, Pose.at(0.3, 0.3, 0.8), Side.RIGHT, Pose.at(0.3, -0.3, 0.8)));
    final Map<Side, Pose> goals = new EnumMap<>(tools);
    Consumer<RobotCommand> observer = command -> {};
    /** Metres a second; it turns four times as many radians. */
    double robotSpeed = 100;

    boolean robotReports = true;
    UnaryOperator<RobotState> report = state -> state;
    Map<Side, Pose> hands = new EnumMap<>(Map.of(Side.LEFT, LEFT_HAND, Side.RIGHT, RIGHT_HAND));
    List<Double> pedals = List.of(0.0, 0.0, 0.0, 0.0);
    double[] jog;
    private int ticks;
    private SimRobot sim;
    private RobotState truth;

    ControlBench() {
        run(0.3);
    }

    /** With the stock simulator for its robot, which a speed of zero blocks. */
    ControlBench(Set<Flaw> flaws) {
        sim = new SimRobot(Astra.PROFILE, flaws, clock);
        goals.replaceAll((side, any) ->
                Astra.PROFILE.toolPose(side, Astra.PROFILE.arm(side).homeJoints(Posture.READY, 0.8)));
        run(0.3);
    }

    @Override
    public void send(RobotCommand command) {
        observer.accept(command);
        sent.add(command);
        if (sim != null) {
            command.sendTo(sim);
        }
        if (command instanceof RobotCommand.Goal goal) {
            goals.put(goal.side(), goal.goal().baseFromTool());
        }
    }

    @Override
    public void report(Notice notice) {
        texts.add(ControlTexts.of(notice));
    }

    void run(double seconds) {
        for (long left = Math.round(seconds / TICK); left > 0; left--) {
            clock.advance(TICK);
            Event report = sim == null ? stepIdealRobot() : stepSimulator();
            if (robotReports) {
                teleoperator.accept(report);
            }
            if (hands != null && ticks % 3 == 0) {
                teleoperator.accept(new Handles.Reading(Astra.frame(hands), OptionalDouble.empty(), false));
            }
            if (jog != null && ticks % 3 == 0) {
                teleoperator.accept(jogAt(clock.seconds(), jog));
            }
            if (pedals != null && ticks % 10 == 0) {
                teleoperator.accept(new Pedals.Reading(pedals));
            }
            ticks++;
            teleoperator.step();
        }
    }

    private Event stepIdealRobot() {
        tools.replaceAll((side, tool) -> tool.toward(goals.get(side), robotSpeed * TICK, 4 * robotSpeed * TICK));
        return new Event.RobotReported(report.apply(RobotState.EMPTY
                .withTool(Side.LEFT, tools.get(Side.LEFT))
                .withTool(Side.RIGHT, tools.get(Side.RIGHT))));
    }

    private Event stepSimulator() {
        if (robotSpeed == 0) {
            return new Event.RobotReported(truth);
        }
        Heard heard = new Heard();
        sim.step(heard);
        truth = sim.state();
        tools.replaceAll((side, any) -> truth.tool(side).orElseThrow());
        return heard.states.isEmpty()
                ? new Event.RobotMisreported("NaN")
                : new Event.RobotReported(heard.states.remove());
    }

    /** Delivers an event at once, without time passing. */
    void deliver(Event event) {
        teleoperator.accept(event);
        teleoperator.step();
    }

    /** Returns the texts that the command brings at once. */
    List<String> command(Command command) {
        texts.clear();
        deliver(new Event.Commanded(command));
        return List.copyOf(texts);
    }

    void press(double a, double b, double c, double d) {
        pedals = List.of(a, b, c, d);
        deliver(new Pedals.Reading(pedals));
    }

    void drive() {
        command(Command.BASE);
        press(0, 0, 0, 0.5);
        assertThat(base()).isEqualTo(new RobotCommand.Base(0.5, 0));
    }

    /** Moves the left hand by a pose in its own frame, in half a second, and lets it settle. */
    void glide(Pose motion) {
        Pose from = hands.get(Side.LEFT);
        for (int i = 1; i <= 50; i++) {
            hands.put(
                    Side.LEFT,
                    from.times(Pose.IDENTITY.moved(
                            motion.position().times(i / 50.0),
                            motion.rotation().toVector().times(i / 50.0))));
            run(TICK);
        }
        run(1);
    }

    Mode mode() {
        return teleoperator.status().mode();
    }

    Pose left() {
        return goals.get(Side.LEFT);
    }

    RobotCommand.Base base() {
        List<RobotCommand.Base> all = all(RobotCommand.Base.class);
        return all.isEmpty() ? RobotCommand.Base.ZERO : all.get(all.size() - 1);
    }

    double tilt() {
        return all(RobotCommand.Head.class).stream()
                .reduce((older, newer) -> newer)
                .orElseThrow()
                .tilt();
    }

    double gripper(Side side) {
        return all(RobotCommand.Grip.class).stream()
                .filter(grip -> grip.side() == side)
                .reduce((older, newer) -> newer)
                .orElseThrow()
                .opening();
    }

    <T> List<T> all(Class<T> kind) {
        return sent.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** Asserts that nothing but base stops is sent for a while. */
    void assertStill(double seconds) {
        int from = sent.size();
        run(seconds);
        assertThat(sent.subList(from, sent.size())).allMatch(RobotCommand.Base.ZERO::equals);
        assertThat(base()).isEqualTo(RobotCommand.Base.ZERO);
    }

    /** Presses and releases it while the left arm lags behind its goal, which must come back to it. */
    void assertEmergencyStops() {
        Pose tool = tools.get(Side.LEFT);
        assertThat(left().distanceTo(tool)).isGreaterThan(0.015);
        command(Command.EMERGENCY_STOP);
        assertThat(base()).isEqualTo(RobotCommand.Base.ZERO);
        run(0.1);
        assertThat(left().distanceTo(tool)).isLessThan(0.005);
        assertStill(0.5);
        command(Command.EMERGENCY_RELEASE);
        assertStill(0.5);
    }

    /** Jog axes with one of them set: 0 to 6 are the left arm's, 14 the lift, 15 and 16 the base, 17 and 18 the head, 19 sideways. */
    static double[] axis(int index, double value) {
        double[] axes = new double[2 * Jog.ARM_AXES + 6];
        axes[index] = value;
        return axes;
    }

    static Jog.Reading jogAt(double sentAt, double[] axes) {
        // The sender's clock is far from ours.
        return new Jog.Reading(5000 + sentAt, Arrays.stream(axes).boxed().toList());
    }

    static void assertNear(Pose actual, Pose expected, double metres) {
        assertThat(actual.distanceTo(expected))
                .as("distance of %s from %s", actual, expected)
                .isLessThan(metres);
        assertThat(actual.angleTo(expected)).as("angle").isLessThan(0.005);
    }
}

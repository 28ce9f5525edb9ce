package dev.teleopd.hardware.driver.feetech;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.CommandRobot;
import dev.teleopd.hardware.driver.RobotErrorReporter;
import dev.teleopd.hardware.driver.Servos;
import dev.teleopd.hardware.serial.SerialLine;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Clock;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Arms on servo buses, as one robot. Each bus has a thread of its own, so a slow one delays no other. */
final class FeetechRobot extends CommandRobot implements Servos {
    private static final long CLOSE_MILLIS = 450;
    /** For control to take back a move, and to park. */
    private static final double BRAKE_SECONDS = 0.5;

    private static final double PARK_SECONDS = 11;
    private static final double DISPLAY_SECONDS = 0.1;

    private final boolean parks;
    private final Clock clock;
    private final Map<Side, BusThread> buses = new EnumMap<>(Side.class);
    /** Those that have not been passed on. */
    private final Map<Side, RobotState> states = new EnumMap<>(Side.class);

    private final Map<Side, String> problems = new EnumMap<>(Side.class);
    private final Map<Side, State> servos = new EnumMap<>(Side.class);
    private final Map<Side, Double> servosAt = new EnumMap<>(Side.class);
    private @Nullable RobotListener listener;
    private @Nullable RobotErrorReporter errors;

    FeetechRobot(List<ArmSettings> arms, boolean parks, RobotProfile profile, SerialLine.Opener opener, Clock clock) {
        this.parks = parks;
        this.clock = clock;
        for (ArmSettings settings : arms) {
            Side side = settings.bus().side();
            ServoArm arm = new ServoArm(settings, profile.arm(side).gripper(), opener, clock, this::warn);
            buses.put(
                    side,
                    new BusThread(
                            "robot-servos-" + side.key(),
                            arm,
                            clock,
                            parks ? PARK_SECONDS : BRAKE_SECONDS,
                            state -> follow(side, arm, state)));
        }
    }

    @Override
    public void start(RobotListener target) {
        reportTo(target).forEach(BusThread::start);
    }

    /** Starts no thread, so that a test can take the buses' turns itself. */
    synchronized Collection<BusThread> reportTo(RobotListener target) {
        listener = target;
        errors = new RobotErrorReporter(target, clock);
        return buses.values();
    }

    @Override
    protected void send(RobotCommand command) {
        if (command instanceof RobotCommand.Joints joints) {
            requireNonNull(buses.get(joints.side())).send(command);
        } else if (command instanceof RobotCommand.Grip grip) {
            requireNonNull(buses.get(grip.side())).send(command);
        } else if (command instanceof RobotCommand.Base) {
            buses.values().iterator().next().send(command);
        }
    }

    @Override
    public synchronized State state() {
        return new State(
                servos.values().stream()
                        .flatMap(arm -> arm.needsSetup().stream())
                        .findFirst(),
                servos.values().stream().flatMap(arm -> arm.note().stream()).findFirst(),
                servos.values().stream().flatMap(arm -> arm.each().stream()).toList());
    }

    @Override
    public void relax() {
        buses.values().forEach(BusThread::relax);
    }

    @Override
    public boolean parksOnShutdown() {
        return parks;
    }

    @Override
    public void close() {
        buses.values().forEach(BusThread::close);
        buses.values().forEach(bus -> bus.join(CLOSE_MILLIS));
    }

    private synchronized void warn(String text) {
        requireNonNull(errors).warn(text);
    }

    private synchronized void follow(Side side, ServoArm arm, Optional<RobotState> state) {
        String before = problems.get(side);
        problems.compute(side, (any, old) -> arm.problem().orElse(null));
        if (!Objects.equals(before, problems.get(side))
                || clock.seconds() - servosAt.getOrDefault(side, -1.0) > DISPLAY_SECONDS) {
            servos.put(side, arm.servos());
            servosAt.put(side, clock.seconds());
        }
        state.ifPresent(newest -> states.put(side, newest));
        if (!problems.isEmpty()) {
            states.clear();
            requireNonNull(errors).fault(problems.values().iterator().next());
        } else if (states.size() == buses.size()) {
            requireNonNull(errors).clearFault();
            requireNonNull(listener).onState(merged());
            states.clear();
        }
    }

    /** The base is in the first arm's state. */
    private RobotState merged() {
        Map<String, Double> joints = new HashMap<>();
        Map<String, Double> targets = new HashMap<>();
        for (RobotState state : states.values()) {
            joints.putAll(state.joints());
            targets.putAll(state.targets().joints());
        }
        return states.values().iterator().next().withJoints(joints).withTargets(RobotState.EMPTY.withJoints(targets));
    }
}

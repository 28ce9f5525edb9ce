package dev.teleopd.control;

import static java.util.Objects.requireNonNull;

import dev.teleopd.geometry.Pose;
import dev.teleopd.profile.Limits;
import dev.teleopd.profile.Posture;
import dev.teleopd.profile.RobotProfile;
import dev.teleopd.robot.Kinematics;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Text;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The state machine that decides whether the robot may move. One thread owns it: that thread passes events to {@link
 * #accept}, and calls {@link #step} after each batch of them and at least every 10 ms.
 */
public final class Teleoperator {
    /** A late step moves no further than one of this length, so a hiccup never becomes a jump. */
    private static final double LONGEST_STEP = 0.05;

    private static final String MODE_NONE = "Teleop Mode: None";
    private static final String LATCHED = "Emergency Stop: Latched. Release it to continue";

    /** A journey home, and what follows on arrival. */
    private record Homing(double deadline, Runnable then) {}

    private final Limits limits;
    private final Clock clock;
    private final Outputs outputs;
    private final Supplier<List<Device>> newDevices;
    private final Body body;
    private final RobotPresence robot;
    private OperatorPresence operator;
    private List<Device> devices;
    private Mode mode = Mode.NONE;
    private Precision precision = Precision.PRECISE;
    private @Nullable Homing homing;
    private @Nullable String stopReason;
    private boolean emergencyStop;
    private double steppedAt;

    /** Each operator gets devices of their own from {@code newDevices}, so that no input outlives its sender. */
    public Teleoperator(
            RobotProfile profile,
            Kinematics kinematics,
            Supplier<List<Device>> newDevices,
            Clock clock,
            Outputs outputs) {
        this.limits = profile.limits();
        this.clock = clock;
        this.outputs = outputs;
        this.newDevices = newDevices;
        this.body = new Body(profile, kinematics, outputs);
        this.robot = new RobotPresence(profile.arms().keySet(), limits.robotTimeout());
        this.operator = new OperatorPresence(limits.operatorTimeout());
        this.devices = newDevices.get();
        this.steppedAt = clock.seconds();
    }

    public void accept(Event event) {
        double now = clock.seconds();
        // First, so that an event which ends a silence cannot hide that it was too long.
        checkDeadlines(now);
        if (event instanceof Event.Input input) {
            operator.heard(true, now);
            devices.forEach(device -> device.accept(input, now));
        } else if (event instanceof Event.Commanded commanded) {
            // Anyone may press the emergency stop, so it is no sign of life from the operator.
            if (commanded.command() != Command.EMERGENCY_STOP) {
                operator.heard(false, now);
            }
            outputs.say("Cmd: " + commanded.spelling());
            obey(commanded.command(), now);
        } else if (event instanceof Event.RobotReported report) {
            robot.reported(report.state(), now);
            body.measure(report.state());
        } else if (event instanceof Event.RobotFailed failure) {
            robot.failed(failure.reason());
            checkDeadlines(now);
        } else if (event instanceof Event.SeatChanged change) {
            halt(StopCause.LINK, change.reason());
            stopReason = null;
            devices = newDevices.get();
            operator = new OperatorPresence(limits.operatorTimeout());
        }
    }

    public void step() {
        double now = clock.seconds();
        checkDeadlines(now);
        double seconds = Math.min(now - steppedAt, LONGEST_STEP);
        steppedAt = now;
        switch (mode) {
            case NONE -> body.brakeArms(seconds);
            case HOMING -> stepHoming(requireNonNull(homing), seconds, now);
            case ARM, BASE -> {
                Demand demand = new Demand(mode, precision);
                devices.forEach(device -> device.contribute(demand, now));
                body.obey(demand, seconds, now);
            }
        }
    }

    /** Disengages, if engaged, and tells the operator why. */
    public void halt(StopCause cause, String reason) {
        if (mode != Mode.NONE) {
            stop(cause, reason);
            stopReason = reason;
            outputs.say("Stopped: " + reason);
        }
    }

    public Status status() {
        double now = clock.seconds();
        Optional<String> problem = robot.problem(now);
        Map<Side, Pose> hands = new EnumMap<>(Side.class);
        for (Side side : Side.values()) {
            devices.forEach(device -> device.handInView(side, now).ifPresent(pose -> hands.put(side, pose)));
        }
        return new Status(
                mode,
                precision,
                emergencyStop,
                Optional.ofNullable(stopReason),
                problem,
                operator.isSilent(),
                body.liftHeight(),
                body.baseVelocity(),
                body.headAim(),
                body.armStatus(problem.isEmpty()),
                Collections.unmodifiableMap(hands));
    }

    private void checkDeadlines(double now) {
        if (now - steppedAt > limits.controlTimeout()) {
            halt(StopCause.CONTROL, "The control loop stalled");
        }
        if (operator.justFellSilent(now)) {
            halt(StopCause.SILENCE, "The operator's input fell silent");
        }
        robot.problem(now).ifPresent(problem -> {
            halt(StopCause.ROBOT, problem);
            body.forgetCommands();
        });
    }

    private void obey(Command command, double now) {
        if (emergencyStop && !command.stops() && command != Command.EMERGENCY_RELEASE) {
            outputs.say(LATCHED);
            return;
        }
        switch (command) {
            case STOP -> stop(StopCause.OPERATOR, "The operator asked");
            case EMERGENCY_STOP -> {
                emergencyStop = true;
                stop(StopCause.EMERGENCY, "The emergency stop was pressed");
                outputs.say(LATCHED);
            }
            case EMERGENCY_RELEASE -> {
                emergencyStop = false;
                stop(StopCause.OPERATOR, "The operator asked");
                outputs.say("Emergency Stop: Released");
            }
            case ARM -> afresh(now, () -> engage(Mode.ARM));
            case BASE -> afresh(now, () -> engage(Mode.BASE));
            case HOME_THEN_ARM -> afresh(now, () -> home(Posture.READY, now, () -> engageAtHome(Mode.ARM)));
            case HOME_THEN_BASE -> afresh(now, () -> home(Posture.TUCKED, now, () -> engageAtHome(Mode.BASE)));
            case RESET ->
                afresh(now, () -> {
                    body.resetGrippersAndLift();
                    home(Posture.READY, now, this::finishReset);
                });
            case RAW -> select(Precision.RAW);
            case PRECISE -> select(Precision.PRECISE);
            case MORE_PRECISE -> select(Precision.MORE_PRECISE);
            case LOCK_LEFT -> body.lockGripper(Side.LEFT);
            case LOCK_RIGHT -> body.lockGripper(Side.RIGHT);
            case DONE ->
                withRobot(now, () -> {
                    outputs.send(RobotCommand.Signal.DONE);
                    outputs.say("Done event");
                });
        }
    }

    /** Every change of mode passes through none. */
    private void afresh(double now, Runnable action) {
        disengage();
        withRobot(now, action);
    }

    private void withRobot(double now, Runnable action) {
        robot.problem(now)
                .ifPresentOrElse(
                        problem -> outputs.say("Refused: " + problem + ". Check the robot, then try again"), action);
    }

    private void stop(StopCause cause, String reason) {
        boolean wasEngaged = mode != Mode.NONE;
        disengage();
        if (wasEngaged) {
            outputs.stopped(cause, reason);
        }
    }

    private void disengage() {
        body.stopBase();
        mode = Mode.NONE;
        homing = null;
        stopReason = null;
        outputs.say(MODE_NONE);
    }

    private void engage(Mode next) {
        body.engage();
        mode = next;
        outputs.engaged(mode);
        homing = null;
        precision = Precision.PRECISE;
        double now = clock.seconds();
        devices.forEach(device -> device.engaged(now));
        outputs.say(next == Mode.BASE ? "Teleop Mode: Base" : precision.armModeText);
    }

    /** The arms may be on the last millimetres of their way; anchoring on the goal lets them finish it. */
    private void engageAtHome(Mode next) {
        engage(next);
        body.dropAnchors();
    }

    private void select(Precision next) {
        precision = next;
        if (mode == Mode.ARM || mode == Mode.BASE) {
            body.dropAnchors();
        }
        if (mode == Mode.ARM) {
            outputs.say(next.armModeText);
        }
    }

    private void home(Posture posture, double now, Runnable then) {
        body.startHoming(posture);
        mode = Mode.HOMING;
        outputs.engaged(mode);
        homing = new Homing(now + limits.homingTimeout(), then);
    }

    private void stepHoming(Homing journey, double seconds, double now) {
        if (body.travelHome(seconds)) {
            journey.then().run();
        } else if (now > journey.deadline()) {
            halt(
                    StopCause.HOMING,
                    "Homing took over " + Text.number(limits.homingTimeout()) + " s: " + body.distanceFromHome());
        }
    }

    private void finishReset() {
        mode = Mode.NONE;
        homing = null;
        body.letGoOfArms();
        outputs.send(RobotCommand.Signal.RESET);
        outputs.say("Reset event");
    }
}

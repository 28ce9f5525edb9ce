package dev.teleopd.control;

import dev.teleopd.control.profile.Limits;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.Kinematics;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Text;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The state machine that decides whether the robot may move. One thread owns it: that thread passes events to {@link
 * #accept}, and calls {@link #step} after each batch of them and at least every 10 ms.
 */
public final class Teleoperator {
    /** A late step moves no further than one of this length, so a hiccup never becomes a jump. */
    private static final double MAX_STEP_SECONDS = 0.05;

    private static final String ASKED = "The operator asked";

    private final RobotProfile profile;
    private final Limits limits;
    private final Clock clock;
    private final ControlOutputs outputs;
    private final Supplier<List<InputDevice>> newDevices;
    private final RobotParts parts;
    private final RobotMonitor robot;
    private final PolicyRun policy = new PolicyRun();
    private final MotionPlayer motions;
    private final Engagement engagement;
    private OperatorMonitor operator;
    private List<InputDevice> devices;
    private boolean emergencyStop;
    private double steppedAt;

    /** Each operator gets devices of their own from {@code newDevices}, so that no input outlives its sender. */
    public Teleoperator(
            RobotProfile profile,
            Kinematics kinematics,
            Supplier<List<InputDevice>> newDevices,
            Clock clock,
            ControlOutputs outputs) {
        this.profile = profile;
        this.limits = profile.limits();
        this.clock = clock;
        this.outputs = outputs;
        this.newDevices = newDevices;
        this.parts = new RobotParts(profile, kinematics, outputs);
        this.robot = new RobotMonitor(profile);
        this.motions = new MotionPlayer(parts, outputs, limits.homingTimeout());
        this.engagement = new Engagement(parts, policy, motions, outputs, limits.homingTimeout());
        this.operator = new OperatorMonitor(limits.operatorTimeout());
        this.devices = newDevices.get();
        this.steppedAt = clock.seconds();
    }

    public void accept(Event event) {
        double now = clock.seconds();
        // First, so that an event which ends a silence cannot hide that it was too long.
        checkDeadlines(now);
        if (event instanceof Event.Input input) {
            if (!(input instanceof Event.HostInput)) {
                operator.heard(true, now);
            }
            devices.forEach(device -> device.accept(input, now));
        } else if (event instanceof Event.VideoStatus video) {
            operator.saw(video.current());
        } else if (event instanceof Event.Commanded commanded) {
            // Anyone may press the emergency stop, so it is no sign of life from the operator.
            if (commanded.command() != Command.EMERGENCY_STOP) {
                operator.heard(false, now);
            }
            outputs.report(new Notice.Received(commanded));
            obey(commanded.command(), now);
        } else if (event instanceof Event.RobotReported report) {
            measure(report.state(), now);
        } else if (event instanceof Event.RobotMisreported report) {
            robot.misreported(report.reason(), now);
            outputs.falseReport(report.reason());
        } else if (event instanceof Event.RobotFailed failure) {
            robot.failed(failure.reason());
            checkDeadlines(now);
        } else if (event instanceof Event.SeatChanged change) {
            halt(StopCause.LINK, change.reason());
            engagement.forgetStopReason();
            policy.preview(false);
            devices = newDevices.get();
            operator = new OperatorMonitor(limits.operatorTimeout());
        } else {
            acceptPlayback(event, now);
        }
    }

    public void step() {
        double now = clock.seconds();
        checkDeadlines(now);
        double seconds = Math.min(now - steppedAt, MAX_STEP_SECONDS);
        steppedAt = now;
        switch (engagement.mode()) {
            case NONE -> parts.rest(seconds, now);
            case HOMING -> engagement.stepHoming(seconds, now);
            case ARM, BASE -> parts.obey(combined(now), seconds, now);
            case POLICY -> {
                if (combined(now).takesOver) {
                    takeOver();
                } else {
                    policy.step(parts, seconds, now);
                }
            }
            case MOTION -> motions.step(seconds, now).ifPresent(reason -> halt(StopCause.HOMING, reason));
        }
    }

    /** Disengages, if engaged, and tells the operator why. */
    public void halt(StopCause cause, String reason) {
        engagement.halt(cause, reason);
    }

    public Status status() {
        double now = clock.seconds();
        Optional<String> problem = robot.problem(now);
        Map<Side, Pose> hands = new EnumMap<>(Side.class);
        for (Side side : Side.values()) {
            devices.forEach(device -> device.handInView(side, now).ifPresent(pose -> hands.put(side, pose)));
        }
        return new Status(
                now,
                engagement.mode(),
                engagement.precision(),
                emergencyStop,
                engagement.stopReason(),
                problem,
                operator.isSilent(),
                operator.isBlind(),
                parts.liftHeight(),
                parts.sent(),
                robot.state(),
                robot.reportedAt(),
                policy.state(now),
                motions.state(),
                parts.armStatus(problem.isEmpty()),
                Collections.unmodifiableMap(hands));
    }

    private void measure(RobotState report, double now) {
        ReportFilter.Verdict verdict = robot.reported(report, parts.sent(), now);
        if (!verdict.believed()) {
            verdict.leap().ifPresent(leap -> outputs.falseReport(leap.reason()));
            return;
        }
        verdict.leap().filter(LeapDetector.Leap::ofArm).ifPresent(leap -> {
            halt(StopCause.ROBOT, "The robot reports another place: " + leap.reason());
            parts.abandon();
        });
        parts.measure(robot.state(), engagement.mode() != Mode.NONE, now);
    }

    private void checkDeadlines(double now) {
        if (now - steppedAt > limits.controlTimeout()) {
            halt(StopCause.CONTROL, "The control loop stalled");
        }
        if (operator.justFellSilent(now)) {
            halt(StopCause.SILENCE, "The operator's input fell silent");
        }
        if (operator.isBlind()
                && engagement.mode() != Mode.NONE
                && !engagement.mode().isByHand()) {
            halt(StopCause.LINK, "The operator's video is more than a second old");
        }
        robot.problem(now).ifPresent(problem -> {
            halt(StopCause.ROBOT, problem);
            parts.abandon();
        });
    }

    /** Of an operator who cannot see, nothing counts; and a control that is held meanwhile, only once it is released. */
    private CombinedInput combined(double now) {
        CombinedInput combined = new CombinedInput(profile, engagement.mode(), engagement.precision());
        if (operator.isBlind()) {
            restartDevices(now);
        } else {
            devices.forEach(device -> device.contribute(combined, now));
        }
        return combined;
    }

    private void obey(Command command, double now) {
        if (emergencyStop && !command.stops() && command != Command.EMERGENCY_RELEASE) {
            outputs.report(Notice.Simple.EMERGENCY_STOP_LATCHED);
            return;
        }
        switch (command) {
            case STOP -> engagement.stop(StopCause.OPERATOR, ASKED);
            case EMERGENCY_STOP -> {
                emergencyStop = true;
                engagement.stop(StopCause.EMERGENCY, "The emergency stop was pressed");
                outputs.report(Notice.Simple.EMERGENCY_STOP_LATCHED);
            }
            case EMERGENCY_RELEASE -> {
                emergencyStop = false;
                engagement.stop(StopCause.OPERATOR, ASKED);
                outputs.report(Notice.Simple.EMERGENCY_STOP_RELEASED);
            }
            case ARM -> {
                if (engagement.mode() == Mode.POLICY) {
                    takeOver();
                } else {
                    viaModeNone(now, () -> engage(Mode.ARM));
                }
            }
            case BASE -> withBase(() -> viaModeNone(now, () -> engage(Mode.BASE)));
            case HOME_THEN_ARM -> viaModeNone(now, () -> engagement.home(Posture.READY, now, () -> engage(Mode.ARM)));
            case HOME_THEN_BASE ->
                withBase(() -> viaModeNone(now, () -> engagement.home(Posture.TUCKED, now, () -> engage(Mode.BASE))));
            case RESET -> viaModeNone(now, () -> toStartPose(now, () -> signal(RobotCommand.Signal.RESET)));
            case PARK -> viaModeNone(now, () -> engagement.home(Posture.TUCKED, now, engagement::disengage));
            case RAW -> engagement.select(Precision.RAW);
            case PRECISE -> engagement.select(Precision.PRECISE);
            case MORE_PRECISE -> engagement.select(Precision.MORE_PRECISE);
            case LOCK_LEFT -> parts.lockGripper(Side.LEFT);
            case LOCK_RIGHT -> parts.lockGripper(Side.RIGHT);
            case DONE -> {
                if (engagement.mode() == Mode.POLICY) {
                    engagement.stop(StopCause.OPERATOR, "The task is done");
                }
                withRobot(now, () -> signal(RobotCommand.Signal.DONE));
            }
            case POLICY_HOME ->
                withPolicy(() ->
                        viaModeNone(now, () -> toStartPose(now, () -> outputs.report(Notice.Simple.POLICY_AT_START))));
            case POLICY_RUN -> withPolicy(() -> withRobot(now, () -> runPolicy(now)));
            case TAKE_OVER -> takeOver();
            case PREVIEW_ON -> withPolicy(() -> policy.preview(true));
            case PREVIEW_OFF -> policy.preview(false);
            case MOTION ->
                viaModeNone(now, () -> {
                    policy.enter(PolicyRun.Stage.IDLE);
                    engage(Mode.MOTION);
                });
        }
    }

    private void acceptPlayback(Event event, double now) {
        boolean armed = engagement.mode() == Mode.MOTION;
        if (event instanceof PolicyRun.Chunk chunk) {
            policy.accept(chunk, now);
        } else if (event instanceof PolicyRun.Checked checked) {
            policy.checked(checked.problem());
            checked.problem()
                    .filter(any -> engagement.mode() == Mode.POLICY)
                    .ifPresent(problem -> halt(StopCause.POLICY, problem));
        } else if (event instanceof MotionPlayer.Request request) {
            request.answer()
                    .accept(
                            armed
                                    ? motions.ask(request)
                                    : "Refused: motion mode is not armed. An operator arms it in the console");
        } else if (event instanceof MotionPlayer.Stop stop) {
            if (armed) {
                halt(StopCause.OPERATOR, "The motion selector said stop");
            }
            stop.answer().accept(armed ? "Stopped; motion mode is disarmed" : "No motion is playing");
        }
    }

    /** Every change of mode passes through none, except to and from a policy. */
    private void viaModeNone(double now, Runnable action) {
        policy.interrupt();
        engagement.disengage();
        withRobot(now, action);
    }

    private void withRobot(double now, Runnable action) {
        unless(robot.problem(now).map(problem -> Text.withCure(problem, ". Check the robot, then try again")), action);
    }

    private void withPolicy(Runnable action) {
        unless(policy.problem(), action);
    }

    private void withBase(Runnable action) {
        unless(Optional.of("This robot has no base").filter(any -> !parts.hasBase()), action);
    }

    private void unless(Optional<String> problem, Runnable action) {
        problem.ifPresentOrElse(reason -> outputs.report(new Notice.Refused(reason)), action);
    }

    private void engage(Mode next) {
        engagement.engage(next);
        restartDevices(clock.seconds());
    }

    private void restartDevices(double now) {
        devices.forEach(device -> device.engaged(now));
    }

    /** Episodes and policies both start here. */
    private void toStartPose(double now, Runnable then) {
        policy.enter(PolicyRun.Stage.HOMING);
        parts.resetGrippersAndLift();
        engagement.home(Posture.READY, now, () -> {
            engagement.restAtHome();
            policy.enter(PolicyRun.Stage.READY);
            then.run();
        });
    }

    private void signal(RobotCommand.Signal signal) {
        outputs.send(signal);
        outputs.report(signal == RobotCommand.Signal.RESET ? Notice.Simple.RESET : Notice.Simple.DONE);
    }

    private void runPolicy(double now) {
        if (policy.mayRun() && engagement.mode() != Mode.HOMING) {
            policy.enter(PolicyRun.Stage.RUNNING);
            engagement.carryOn(Mode.POLICY);
            restartDevices(now);
        } else if (engagement.mode() != Mode.POLICY) {
            outputs.report(new Notice.Refused("a policy starts from the start pose. Move there first"));
        }
    }

    private void takeOver() {
        if (engagement.mode() == Mode.POLICY) {
            policy.interrupt();
            engagement.carryOn(Mode.ARM);
        }
    }
}

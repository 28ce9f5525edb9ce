package dev.teleopd.control;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.Kinematics;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The robot's moving parts. It knows how to move them, and leaves to the {@link Teleoperator} whether to. */
final class RobotParts {
    /** A recorded goal was often somewhat ahead of the arm, which may not get nearer now either. */
    private static final double START_METRES = 0.05;

    private record ArmAndGripper(Arm arm, Gripper gripper) {}

    private final RobotProfile profile;
    private final Kinematics kinematics;

    private final Map<Side, ArmAndGripper> units = new EnumMap<>(Side.class);
    private final Map<Side, HomePose> homes = new EnumMap<>(Side.class);
    private final Optional<Lift> lift;
    private final Optional<BaseDrive> base;
    private final Optional<Head> head;

    RobotParts(RobotProfile profile, Kinematics kinematics, ControlOutputs outputs) {
        this.profile = profile;
        this.kinematics = kinematics;
        this.head = profile.head().map(part -> new Head(part, profile, outputs));
        this.lift = profile.lift().map(part -> new Lift(part, outputs));
        this.base = profile.base().map(part -> new BaseDrive(part, outputs));
        profile.arms()
                .forEach((side, arm) -> units.put(
                        side,
                        new ArmAndGripper(
                                new Arm(side, profile, outputs),
                                new Gripper(side, arm.gripper().open(), outputs))));
    }

    void measure(RobotState state, boolean engaged, double now) {
        head.ifPresent(part -> part.measure(state));
        units.forEach((side, unit) -> {
            unit.arm().measure(state, now);
            unit.gripper().measure(state, engaged, now);
        });
    }

    void engage() {
        head.ifPresent(Head::engaged);
        lift.ifPresent(Lift::engaged);
        units.values().forEach(unit -> unit.arm().engage());
    }

    /** The source of motion has ended: the base stops, the arms give up the rest of their moves, the grippers hold. */
    void disengage() {
        base.ifPresent(BaseDrive::stop);
        units.values().forEach(unit -> {
            unit.arm().giveUpMove();
            unit.gripper().disengage();
        });
    }

    void dropAnchors() {
        units.values().forEach(unit -> unit.arm().dropAnchor());
    }

    void obey(CombinedInput combined, double seconds, double now) {
        double rise = lift.map(part -> part.move(combined.mode() == Mode.ARM ? combined.lift : 0, seconds, now))
                .orElse(0.0);
        if (combined.mode() == Mode.BASE) {
            base.ifPresent(part -> part.drive(combined.forward, combined.lateral, combined.turn, seconds, now));
        }
        units.forEach((side, unit) -> {
            unit.gripper().obey(combined.arm(side), seconds);
            unit.arm().obey(combined.arm(side), combined.precision().travelScale(), rise, seconds, now);
        });
        head.ifPresent(part -> part.step(liftHeight(), combined.pan, combined.tilt, seconds));
    }

    /** Call before playing a path that does not continue the last one. */
    void join(Setpoint path) {
        path.tools().forEach((side, pose) -> arm(side).join(pose, path.joints(side)));
    }

    /** One step of a policy or a stored motion. */
    void play(Setpoint setpoint, double seconds, double now) {
        base.ifPresent(part -> part.follow(setpoint, seconds, now));
        units.forEach((side, unit) -> unit.arm().play(setpoint.tools().get(side), setpoint.joints(side), seconds, now));
        setpoint.grippers().forEach((side, metres) -> unit(side).gripper().play(metres, seconds));
        head.ifPresent(part -> setpoint.head().ifPresent(aim -> part.play(aim, liftHeight(), seconds)));
    }

    boolean hasReached(Setpoint setpoint) {
        return setpoint.tools().entrySet().stream()
                        .allMatch(tool -> arm(tool.getKey())
                                .hasJoined(
                                        tool.getValue(),
                                        setpoint.joints(tool.getKey()),
                                        START_METRES,
                                        profile.limits().turnLead()))
                && setpoint.grippers().entrySet().stream()
                        .allMatch(opening -> unit(opening.getKey()).gripper().hasReached(opening.getValue()));
    }

    Setpoint sent() {
        Map<Side, Pose> tools = new EnumMap<>(Side.class);
        Map<Side, List<Double>> joints = new EnumMap<>(Side.class);
        Map<Side, Double> openings = new EnumMap<>(Side.class);
        units.forEach((side, unit) -> {
            tools.put(side, unit.arm().goal());
            unit.arm().jointGoal().ifPresent(values -> joints.put(side, values));
            openings.put(side, unit.gripper().openingMetres());
        });
        return new Setpoint(
                tools,
                joints,
                openings,
                head.map(Head::aim),
                base.map(BaseDrive::velocity),
                base.map(BaseDrive::place));
    }

    boolean hasBase() {
        return base.isPresent();
    }

    void lockGripper(Side side) {
        Optional.ofNullable(units.get(side)).ifPresent(unit -> unit.gripper().lock());
    }

    void resetGrippersAndLift() {
        units.values().forEach(unit -> unit.gripper().unlockAndOpen());
        lift.ifPresent(Lift::reset);
    }

    void startHoming(Posture posture) {
        engage();
        head.ifPresent(part -> part.home(posture));
        units.keySet().forEach(side -> homes.put(side, home(side, posture)));
    }

    Setpoint homeSetpoint(Posture posture, boolean withJoints) {
        Map<Side, Pose> poses = new EnumMap<>(Side.class);
        Map<Side, List<Double>> joints = new EnumMap<>(Side.class);
        units.keySet().forEach(side -> {
            HomePose home = home(side, posture);
            poses.put(side, home.tool());
            joints.put(side, Arrays.stream(home.joints()).boxed().toList());
        });
        return Setpoint.ofTools(poses).withJoints(withJoints ? joints : Map.of());
    }

    /** One step of homing; true once the head and all arms are home. */
    boolean travelHome(double seconds, double now) {
        boolean arrived =
                head.map(part -> part.step(liftHeight(), 0, 0, seconds)).orElse(true);
        for (Map.Entry<Side, HomePose> home : homes.entrySet()) {
            arrived &= arm(home.getKey()).travelTo(home.getValue(), seconds, now);
        }
        arrived &= homes.entrySet().stream().allMatch(this::isHome);
        if (arrived) {
            units.values().forEach(unit -> unit.arm().arrive());
        }
        return arrived;
    }

    /** Which arms are how far from home, in words. */
    String distanceFromHome() {
        return homes.entrySet().stream()
                .filter(home -> !isHome(home))
                .map(home -> String.format(
                        Locale.ROOT,
                        "the %s arm is %.3f m and %.2f rad from home",
                        home.getKey().key(),
                        arm(home.getKey()).measured().distanceTo(home.getValue().tool()),
                        arm(home.getKey()).measured().angleTo(home.getValue().tool())))
                .collect(Collectors.joining(", and "));
    }

    /** One step in mode none. */
    void rest(double seconds, double now) {
        units.values().forEach(unit -> unit.arm().rest(seconds, now));
    }

    /** For a robot that is gone: nothing is sent to it, now or when it is back, until the operator moves it. */
    void abandon() {
        units.values().forEach(unit -> {
            unit.arm().abandon();
            unit.gripper().sendAgain();
        });
    }

    double liftHeight() {
        return lift.map(Lift::height).orElse(0.0);
    }

    Map<Side, Status.ArmStatus> armStatus(boolean measured) {
        Map<Side, Status.ArmStatus> status = new EnumMap<>(Side.class);
        units.forEach((side, unit) -> status.put(
                side,
                new Status.ArmStatus(
                        unit.arm().activity(),
                        measured ? Optional.of(unit.arm().measured()) : Optional.empty(),
                        unit.arm().goalInForce(),
                        unit.gripper().opening(),
                        unit.gripper().lockState(),
                        unit.gripper().isKeepingHold())));
        return Collections.unmodifiableMap(status);
    }

    private HomePose home(Side side, Posture posture) {
        double[] joints = profile.arm(side).homeJoints(posture, liftHeight());
        return new HomePose(kinematics.toolPose(side, joints.clone()), joints);
    }

    private boolean isHome(Map.Entry<Side, HomePose> home) {
        return arm(home.getKey()).isAt(home.getValue().tool(), HomePose.METRES, HomePose.RADIANS);
    }

    private Arm arm(Side side) {
        return unit(side).arm();
    }

    private ArmAndGripper unit(Side side) {
        return requireNonNull(units.get(side));
    }
}

package dev.teleopd.hardware.driver.mujoco;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Solid;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.sim.Room;
import dev.teleopd.hardware.driver.sim.Scene;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** The whole simulation, stepped by its owner. Not thread-safe. Whatever runs MuJoCo may throw {@link EngineException}. */
final class PhysicsWorld implements AutoCloseable {
    // The cube's share of the state, after which the base's x, y and yaw follow.
    private static final int CUBE_POSITIONS = 7;
    private static final int CUBE_VELOCITIES = 6;
    private static final int CUBE_RGB = 0xE0483E;
    private static final double SETTLING_SECONDS = 3;
    private static final double AT_REST_METRES_PER_SECOND = 0.005;

    private final RobotProfile profile;
    private final PhysicsModel physics;
    private final Workcell cell;
    private final Servos servos;
    private final MobileBase base = new MobileBase();
    private final int baseSize;
    private final List<String> robotGeoms;
    private final Engine engine;
    private final Engine.State start;
    private Engine.State state;
    private double time;
    private double unsteppedSeconds;
    private boolean cubeIsAnnounced;

    PhysicsWorld(RobotProfile profile, double stiffness, Function<String, Engine> compiler) {
        this.profile = profile;
        this.physics = new PhysicsModel(profile.tree());
        this.cell = Workcell.of(profile);
        this.servos = new Servos(profile, physics);
        this.baseSize = profile.base().isPresent() ? 3 : 0;
        ModelXml model = new ModelXml(physics, cell, baseSize > 0, stiffness);
        this.robotGeoms = profile.tree().links().stream()
                .flatMap(link -> model.geomsOfLink(link).stream())
                .toList();
        this.state = atTargets();
        try (Engine draft = compiler.apply(model.write(List.of()))) {
            draft.restart(state);
            this.engine = compiler.apply(model.write(ContactExclusions.find(profile, physics, model, draft)));
        }
        try {
            // A real arm has sagged long before anyone connects to it.
            engine.restart(state);
            step(SETTLING_SECONDS, ignored -> {});
        } catch (EngineException e) {
            engine.close();
            throw e;
        }
        this.start = state;
        this.time = 0;
    }

    Workcell cell() {
        return cell;
    }

    Servos servos() {
        return servos;
    }

    MobileBase base() {
        return base;
    }

    /** Meshes are never read, so fingers that have no other shapes are missing here. */
    List<Side> armsWithoutFingers() {
        return profile.arms().keySet().stream()
                .filter(side -> !physics.hasFingerWithin(cell.cubeSide() / 2, profile.arm(side)))
                .toList();
    }

    /** Puts the cube back, and a mobile robot in front of the table. The arms stay as they are. */
    void reset() {
        double[] positions = state.positions().clone();
        double[] velocities = state.velocities().clone();
        System.arraycopy(start.positions(), 0, positions, 0, CUBE_POSITIONS + baseSize);
        Arrays.fill(velocities, 0, CUBE_VELOCITIES + baseSize, 0);
        resumeFrom(new Engine.State(positions, velocities));
    }

    /** Puts everything back, the arms too. */
    void restart() {
        servos.resetToHome();
        resumeFrom(start);
    }

    void step(double seconds, Consumer<String> messages) {
        unsteppedSeconds += seconds;
        int steps = (int) Math.round(unsteppedSeconds / ModelXml.STEP_SECONDS);
        unsteppedSeconds -= steps * ModelXml.STEP_SECONDS;
        time += seconds;
        double[] drive = baseSize > 0 ? base.advance(seconds, basePose2d().z()) : new double[0];
        state = engine.step(concat(drive, servos.advance(seconds, messages)), steps);
        watchCube(messages);
    }

    RobotState state() {
        RobotState measured = stateAt(joints()).withTargets(stateAt(servos.targets()));
        if (baseSize == 0) {
            return measured;
        }
        Vec3 place = basePose2d();
        Vec3 velocity = Rotation.fromRollPitchYaw(0, 0, -place.z()).apply(Vec3.of(state.velocities(), CUBE_VELOCITIES));
        return measured.withLateral(profile.movesSideways() ? velocity.y() : 0)
                .withBase(
                        velocity.x(),
                        velocity.z(),
                        cell.robot().x() + place.x(),
                        cell.robot().y() + place.y(),
                        Math.IEEEremainder(place.z(), 2 * Math.PI));
    }

    Scene scene() {
        Vec3 place = basePose2d();
        Pose worldFromBase = new Pose(
                cell.robot().plus(new Vec3(place.x(), place.y(), 0)), Rotation.fromRollPitchYaw(0, 0, place.z()));
        Map<String, Pose> links = profile.tree().linkPoses(joints());
        links.replaceAll((link, pose) -> worldFromBase.times(pose));
        links.put(MujocoRobot.OVERVIEW_LINK, cell.overview());
        Solid cube = new Solid(Solid.Shape.BOX, cube(), new Vec3(1, 1, 1).times(cell.cubeSide()), CUBE_RGB);
        return new Scene(time, links, List.of(cube), cell.bin());
    }

    @Override
    public void close() {
        engine.close();
    }

    private void resumeFrom(Engine.State next) {
        base.halt();
        engine.restart(next);
        state = next;
    }

    /** Speaks once, when the cube has been let go and lies still. */
    private void watchCube(Consumer<String> messages) {
        Vec3 centre = cube().position();
        boolean inBin = cell.bin().contains(centre);
        boolean fallen = centre.z() < cell.cube().z() - Room.TABLE.z().max() / 2;
        if (!inBin && !fallen) {
            cubeIsAnnounced = false;
        } else if (!cubeIsAnnounced
                && Vec3.of(state.velocities(), 0).norm() < AT_REST_METRES_PER_SECOND
                && !ContactExclusions.touch(engine, List.of(ModelXml.CUBE), robotGeoms)) {
            cubeIsAnnounced = true;
            messages.accept(inBin ? "The cube is in the bin" : "The cube has fallen off the table; Reset puts it back");
        }
    }

    private Pose cube() {
        double[] values = state.positions();
        return new Pose(Vec3.of(values, 0), new Rotation(values[3], values[4], values[5], values[6]));
    }

    /** How far the base has driven along x and y, with its yaw as z. */
    private Vec3 basePose2d() {
        return baseSize > 0 ? Vec3.of(state.positions(), CUBE_POSITIONS) : Vec3.ZERO;
    }

    private Map<String, Double> joints() {
        Map<String, Double> values = new HashMap<>();
        int index = CUBE_POSITIONS + baseSize;
        for (Joint joint : physics.movingJoints()) {
            if (joint.mimic() == null) {
                values.put(joint.name(), state.positions()[index]);
            }
            index++;
        }
        return values;
    }

    private RobotState stateAt(Map<String, Double> joints) {
        RobotState arms = profile.complete(RobotState.EMPTY.withJoints(joints));
        return profile.head()
                .map(head -> arms.withHead(
                        requireNonNull(joints.get(head.panJoint())), requireNonNull(joints.get(head.tiltJoint()))))
                .orElse(arms);
    }

    /** All is at rest, and each joint exactly at its target. */
    private Engine.State atTargets() {
        double[] joints = physics.movingJoints().stream()
                .mapToDouble(joint -> {
                    Joint.Mimic mimic = joint.mimic();
                    return mimic == null
                            ? requireNonNull(servos.targets().get(joint.name()))
                            : requireNonNull(servos.targets().get(mimic.joint())) * mimic.multiplier() + mimic.offset();
                })
                .toArray();
        double[] cube = {cell.cube().x(), cell.cube().y(), cell.cube().z(), 1, 0, 0, 0};
        return new Engine.State(
                concat(concat(cube, new double[baseSize]), joints),
                new double[CUBE_VELOCITIES + baseSize + joints.length]);
    }

    private static double[] concat(double[] first, double[] second) {
        return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }
}

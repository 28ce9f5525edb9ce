package dev.teleopd.hardware.driver.mujoco;

import dev.teleopd.control.profile.RobotProfile;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The physics robot on its table, with bare motors in place of its servos. It has no base. Joints are in the URDF's order. */
public final class TorqueDrivenRobot {
    private static final int CUBE_POSITIONS = 7;
    private static final int CUBE_VELOCITIES = 6;

    private final Engine engine;
    private Engine.State state;

    /** Each motor gives {@code stallTorque} at rest, and none at {@code freeSpeed}. */
    public TorqueDrivenRobot(RobotProfile profile, double stallTorque, double freeSpeed) {
        MujocoLibrary library = MujocoLibrary.load(Optional.empty());
        PhysicsModel physics = new PhysicsModel(profile.tree());
        Workcell cell = Workcell.of(profile);
        ModelXml model = new ModelXml(physics, cell, false, 1);
        int joints = physics.movingJoints().size();
        double[] cube = {cell.cube().x(), cell.cube().y(), cell.cube().z(), 1};
        state = new Engine.State(Arrays.copyOf(cube, CUBE_POSITIONS + joints), new double[CUBE_VELOCITIES + joints]);
        String motors = physics.movingJoints().stream()
                .map(joint -> "<general joint='joint %s' gainprm='%s' biastype='affine' biasprm='0 0 %s'/>"
                        .formatted(joint.name(), stallTorque, -stallTorque / freeSpeed))
                .collect(Collectors.joining("", "<actuator>", "</actuator>"));
        try (Engine draft = new Engine(library, model.write(List.of()))) {
            draft.restart(state);
            String xml = model.write(ContactExclusions.find(profile, physics, model, draft));
            engine = new Engine(library, xml.replaceFirst("(?s)<actuator>.*</actuator>", motors));
        }
        engine.restart(state);
    }

    public double angle(int joint) {
        return state.positions()[CUBE_POSITIONS + joint];
    }

    public void place(int joint, double angle) {
        state.positions()[CUBE_POSITIONS + joint] = angle;
        state.velocities()[CUBE_VELOCITIES + joint] = 0;
        engine.restart(state);
    }

    /** Runs for 2 ms, with each motor at a share of its full power. */
    public void step(double[] powers) {
        try {
            state = engine.step(powers, 1);
        } catch (EngineException e) {
            // A joint was placed deep inside the table. It comes out over the next steps.
            Arrays.fill(state.velocities(), 0);
            engine.restart(state);
        }
    }
}

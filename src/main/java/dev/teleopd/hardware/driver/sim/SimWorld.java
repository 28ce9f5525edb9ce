package dev.teleopd.hardware.driver.sim;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The whole simulation, stepped by its owner. Not thread-safe. */
final class SimWorld {

    record ArmAndGripper(SimArm arm, SimGripper gripper) {}

    private final RobotProfile profile;
    private final Map<Side, ArmAndGripper> arms = new EnumMap<>(Side.class);
    private final Blocks blocks;
    private final Map<String, Double> headJoints = new HashMap<>();
    private final Map<String, Double> headGoals = new HashMap<>();
    private SimBase base;
    private double time;

    SimWorld(RobotProfile profile, Set<Flaw> flaws) {
        this.profile = profile;
        double top = Room.TABLE.z().max();
        Vec3 position = profile.simPosition();
        boolean worksOnFloor = profile.base().isPresent()
                && profile.arms().values().stream()
                        .allMatch(arm -> position.z() + arm.workspace().z().max() < top);
        blocks = new Blocks(worksOnFloor ? new Vec3(position.x(), position.y(), -top) : Vec3.ZERO);
        profile.arms()
                .forEach((side, arm) -> arms.put(
                        side, new ArmAndGripper(new SimArm(arm, profile.startLift(), flaws), new SimGripper(arm))));
        base = new SimBase(profile.simPosition());
        profile.head().ifPresent(head -> setHeadGoal(0, head.tiltAt(profile.startLift())));
        headJoints.putAll(headGoals);
    }

    ArmAndGripper armAndGripper(Side side) {
        return requireNonNull(arms.get(side));
    }

    SimBase base() {
        return base;
    }

    void setHeadGoal(double pan, double tilt) {
        profile.head().ifPresent(head -> headGoals.putAll(Map.of(head.panJoint(), pan, head.tiltJoint(), tilt)));
    }

    /** Puts the blocks back, and the robot in front of the table. */
    void reset() {
        arms.values().forEach(armAndGripper -> armAndGripper.gripper().release());
        blocks.reset();
        base = new SimBase(profile.simPosition());
    }

    void step(double seconds, Consumer<String> messages) {
        time += seconds;
        if (profile.base().isPresent() && !base.step(seconds)) {
            messages.accept("The base is blocked; back away or turn");
        }
        arms.forEach((side, armAndGripper) -> {
            if (!armAndGripper
                    .arm()
                    .step(seconds, base.worldFromBase(), armAndGripper.gripper().isHolding())) {
                messages.accept("The " + side.key() + " arm's goal is out of reach");
            }
            armAndGripper
                    .gripper()
                    .step(
                            seconds,
                            base.worldFromBase().times(armAndGripper.arm().tool()),
                            blocks);
        });
        for (Joint joint : profile.tree().joints()) {
            headJoints.computeIfPresent(
                    joint.name(),
                    (name, value) -> approach(
                            value,
                            joint.range().clamp(headGoals.getOrDefault(name, value)),
                            joint.fullSpeed() * seconds));
        }
        blocks.step(seconds, messages);
    }

    RobotState state() {
        Map<String, Double> joints = joints();
        RobotState state = RobotState.EMPTY.withJoints(joints);
        if (profile.head().isPresent()) {
            RobotProfile.HeadProfile head = profile.head().get();
            state = state.withHead(
                    requireNonNull(joints.get(head.panJoint())), requireNonNull(joints.get(head.tiltJoint())));
        }
        if (profile.base().isPresent()) {
            state = base.addTo(state);
        }
        for (Side side : arms.keySet()) {
            state = state.withTool(side, armAndGripper(side).arm().tool())
                    .withGripper(side, armAndGripper(side).gripper().opening());
        }
        return state;
    }

    Scene scene() {
        Map<String, Pose> links = profile.tree().linkPoses(joints());
        links.replaceAll((link, pose) -> base.worldFromBase().times(pose));
        return new Scene(time, links, blocks.solids(), blocks.bin());
    }

    private Map<String, Double> joints() {
        Map<String, Double> values = new HashMap<>(headJoints);
        arms.forEach((side, armAndGripper) -> {
            armAndGripper.arm().addJoints(values);
            ArmProfile.GripperProfile gripper = profile.arm(side).gripper();
            values.put(gripper.joint(), gripper.jointAt(armAndGripper.gripper().opening()));
        });
        return values;
    }

    static double approach(double value, double goal, double step) {
        return new Range(value - step, value + step).clamp(goal);
    }
}

package dev.teleopd.hardware.driver.sim;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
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
    private final Map<Side, ArmAndGripper> limbs = new EnumMap<>(Side.class);
    private final Blocks blocks = new Blocks();
    private final Map<String, Double> headJoints = new HashMap<>();
    private final Map<String, Double> headGoals = new HashMap<>();
    private SimBase base;
    private double time;

    SimWorld(RobotProfile profile, Set<Flaw> flaws) {
        this.profile = profile;
        profile.arms()
                .forEach((side, arm) -> limbs.put(
                        side, new ArmAndGripper(new SimArm(arm, profile.startLift(), flaws), new SimGripper(arm))));
        base = new SimBase(profile.simPosition());
        profile.head().ifPresent(head -> aimHead(0, head.tiltAt(profile.startLift())));
        headJoints.putAll(headGoals);
    }

    ArmAndGripper limb(Side side) {
        return requireNonNull(limbs.get(side));
    }

    SimBase base() {
        return base;
    }

    void aimHead(double pan, double tilt) {
        profile.head().ifPresent(head -> headGoals.putAll(Map.of(head.panJoint(), pan, head.tiltJoint(), tilt)));
    }

    /** Puts the blocks back, and the robot in front of the table. */
    void reset() {
        limbs.values().forEach(limb -> limb.gripper().release());
        blocks.putBack();
        base = new SimBase(profile.simPosition());
    }

    void step(double seconds, Consumer<String> news) {
        time += seconds;
        if (profile.base().isPresent() && !base.step(seconds)) {
            news.accept("The base is blocked; back away or turn");
        }
        limbs.forEach((side, limb) -> {
            if (!limb.arm().step(seconds, base.worldFromBase(), limb.gripper().isHolding())) {
                news.accept("The " + side.key() + " arm's goal is out of reach");
            }
            limb.gripper().step(seconds, base.worldFromBase().times(limb.arm().tool()), blocks);
        });
        for (Joint joint : profile.tree().joints()) {
            headJoints.computeIfPresent(
                    joint.name(),
                    (name, value) -> approach(
                            value,
                            joint.range().clamp(headGoals.getOrDefault(name, value)),
                            joint.fullSpeed() * seconds));
        }
        blocks.step(seconds, news);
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
        for (Side side : limbs.keySet()) {
            state = state.withTool(side, limb(side).arm().tool())
                    .withGripper(side, limb(side).gripper().opening());
        }
        return state;
    }

    Scene scene() {
        Map<String, Pose> links = profile.tree().linkPoses(joints());
        links.replaceAll((link, pose) -> base.worldFromBase().times(pose));
        return new Scene(time, links, blocks.solids());
    }

    private Map<String, Double> joints() {
        Map<String, Double> values = new HashMap<>(headJoints);
        limbs.forEach((side, limb) -> {
            limb.arm().addJoints(values);
            ArmProfile.GripperProfile gripper = profile.arm(side).gripper();
            values.put(gripper.joint(), gripper.jointAt(limb.gripper().opening()));
        });
        return values;
    }

    static double approach(double value, double goal, double step) {
        return new Range(value - step, value + step).clamp(goal);
    }
}

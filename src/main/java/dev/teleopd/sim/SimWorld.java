package dev.teleopd.sim;

import static java.util.Objects.requireNonNull;

import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.profile.RobotProfile;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The whole simulation, stepped by its owner. Not thread-safe. */
final class SimWorld {
    /** For joints whose URDF gives no speed. */
    private static final double DEFAULT_SLIDE_SPEED = 0.5;

    private static final double DEFAULT_TURN_SPEED = 3;

    record Limb(SimArm arm, SimGripper gripper) {}

    private final RobotProfile profile;
    private final Map<Side, Limb> limbs = new EnumMap<>(Side.class);
    private final Blocks blocks = new Blocks();
    private final Map<String, Double> headJoints = new HashMap<>();
    private final Map<String, Double> headGoals = new HashMap<>();
    private SimBase base = new SimBase();
    private double time;

    SimWorld(RobotProfile profile) {
        this.profile = profile;
        profile.arms()
                .forEach((side, arm) -> limbs.put(
                        side, new Limb(new SimArm(arm, profile.lift().start()), new SimGripper(arm.gripper()))));
        aimHead(0, profile.head().tiltAt(profile.lift().start()));
        headJoints.putAll(headGoals);
    }

    Limb limb(Side side) {
        return requireNonNull(limbs.get(side));
    }

    SimBase base() {
        return base;
    }

    void aimHead(double pan, double tilt) {
        headGoals.put(profile.head().panJoint(), pan);
        headGoals.put(profile.head().tiltJoint(), tilt);
    }

    /** Puts the blocks back, and the robot in front of the table. */
    void reset() {
        limbs.values().forEach(limb -> limb.gripper().release());
        blocks.putBack();
        base = new SimBase();
    }

    void step(double seconds, Consumer<String> news) {
        time += seconds;
        if (!base.step(seconds)) {
            news.accept("The base is blocked; back away or turn");
        }
        limbs.forEach((side, limb) -> {
            if (!limb.arm().step(seconds, base.worldFromBase())) {
                news.accept("The " + side.key() + " arm's goal is out of reach");
            }
            limb.gripper().step(seconds, base.worldFromBase().times(limb.arm().tool()), blocks);
        });
        for (Joint joint : profile.tree().joints()) {
            headJoints.computeIfPresent(
                    joint.name(),
                    (name, value) -> approach(
                            value, joint.range().clamp(headGoals.getOrDefault(name, value)), speedOf(joint) * seconds));
        }
        blocks.step(seconds, news);
    }

    RobotState state() {
        RobotState state = RobotState.EMPTY;
        for (Side side : limbs.keySet()) {
            state = state.withTool(side, limb(side).arm().tool())
                    .withGripper(side, limb(side).gripper().opening());
        }
        return state;
    }

    Scene scene() {
        Map<String, Double> values = new HashMap<>(headJoints);
        limbs.forEach((side, limb) -> {
            limb.arm().addJoints(values);
            values.put(profile.arm(side).gripper().joint(), limb.gripper().opening());
        });
        Map<String, Pose> links = profile.tree().linkPoses(values);
        links.replaceAll((link, pose) -> base.worldFromBase().times(pose));
        return new Scene(time, links, blocks.solids());
    }

    static double speedOf(Joint joint) {
        if (joint.speed() > 0) {
            return joint.speed();
        }
        return joint.kind() == Joint.Kind.PRISMATIC ? DEFAULT_SLIDE_SPEED : DEFAULT_TURN_SPEED;
    }

    static double approach(double value, double goal, double step) {
        return new Range(value - step, value + step).clamp(goal);
    }
}

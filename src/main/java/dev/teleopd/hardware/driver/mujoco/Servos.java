package dev.teleopd.hardware.driver.mujoco;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.robot.Side;
import dev.teleopd.support.ConfigException;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The robot's own controllers: they keep a target for each joint, and lead its servo there at the joint's speed. */
final class Servos {
    private static final double REACHED_METRES = 0.005;
    private static final double REACHED_RADIANS = 0.05;

    private final RobotProfile profile;
    private final Map<String, Joint> joints = new LinkedHashMap<>();
    private final Map<String, Double> targets = new HashMap<>();
    private final Map<String, Double> setpoints = new HashMap<>();
    private final Map<Side, Pose> unsolvedGoals = new EnumMap<>(Side.class);

    Servos(RobotProfile profile, PhysicsModel physics) {
        this.profile = profile;
        physics.movingJoints().stream()
                .filter(joint -> joint.mimic() == null)
                .forEach(joint -> joints.put(joint.name(), joint));
        profile.arms().forEach((side, arm) -> {
            List<String> names =
                    arm.chain().movingJoints().stream().map(Joint::name).toList();
            names.forEach(name -> requireServo(name, "the " + side.key() + " arm's joint"));
            requireServo(arm.gripper().joint(), "the " + side.key() + " gripper's joint");
            if (names.contains(arm.gripper().joint())) {
                throw refusal("the " + side.key() + " gripper's joint "
                        + arm.gripper().joint() + " also moves the tool; name a tool link before it");
            }
        });
        profile.head()
                .ifPresent(head -> List.of(head.panJoint(), head.tiltJoint())
                        .forEach(name -> requireServo(name, "the head's joint")));
        resetToHome();
    }

    /** The arms are ready and the grippers open. A joint that the profile does not name is as near zero as it can be. */
    void resetToHome() {
        unsolvedGoals.clear();
        joints.keySet().forEach(name -> setTarget(name, 0));
        profile.arms().forEach((side, arm) -> {
            moveJoints(arm.chain().named(arm.homeJoints(Posture.READY, profile.startLift())));
            moveGripper(side, arm.gripper().open());
        });
        profile.head().ifPresent(head -> moveHead(0, head.tiltAt(profile.startLift())));
        setpoints.putAll(targets);
    }

    Map<String, Double> targets() {
        return Collections.unmodifiableMap(targets);
    }

    void moveTool(Side side, Pose baseFromTool) {
        unsolvedGoals.put(side, baseFromTool);
    }

    void moveJoints(Map<String, Double> positions) {
        positions.forEach(this::setTarget);
    }

    void moveGripper(Side side, double openingMetres) {
        ArmProfile.GripperProfile gripper = profile.arm(side).gripper();
        setTarget(gripper.joint(), gripper.jointAt(new Range(0, gripper.open()).clamp(openingMetres)));
    }

    void moveHead(double pan, double tilt) {
        profile.head().ifPresent(head -> moveJoints(Map.of(head.panJoint(), pan, head.tiltJoint(), tilt)));
    }

    /** What each servo is to hold after this time, in the model's order. */
    double[] advance(double seconds, Consumer<String> messages) {
        unsolvedGoals.forEach((side, goal) -> {
            Chain chain = profile.arm(side).chain();
            double[] solution = chain.inverse(goal, chain.valuesIn(targets).orElseThrow());
            moveJoints(chain.named(solution));
            if (!chain.reaches(solution, goal, REACHED_METRES, REACHED_RADIANS)) {
                messages.accept("The " + side.key() + " arm's goal is out of reach");
            }
        });
        unsolvedGoals.clear();
        setpoints.replaceAll((name, value) -> {
            double step = requireNonNull(joints.get(name)).fullSpeed() * seconds;
            return new Range(value - step, value + step).clamp(requireNonNull(targets.get(name)));
        });
        return joints.keySet().stream()
                .mapToDouble(name -> requireNonNull(setpoints.get(name)))
                .toArray();
    }

    private void setTarget(String name, double value) {
        targets.put(name, requireNonNull(joints.get(name), name).range().clamp(value));
    }

    private void requireServo(String name, String role) {
        profile.tree().joints().stream()
                .filter(joint -> joint.name().equals(name))
                .findFirst()
                .flatMap(PhysicsModel::whyUndriven)
                .ifPresent(why -> {
                    throw refusal(role + " " + name + " " + why + "; correct the URDF, or name another joint");
                });
    }

    private ConfigException refusal(String reason) {
        return new ConfigException("MuJoCo cannot simulate " + profile.name() + ": " + reason);
    }
}

package dev.teleopd.hardware.driver.mujoco;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.geometry.Inertial;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Solid;
import dev.teleopd.geometry.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A URDF as a physics engine needs it: which joints move, what collides and what it weighs. It estimates what is missing. */
final class PhysicsModel {
    /** In kg/m³: between a printed part and a hollow one of aluminium. */
    private static final double DENSITY = 600;

    private final KinematicTree tree;
    private final List<Joint> moving = new ArrayList<>();

    PhysicsModel(KinematicTree tree) {
        this.tree = tree;
        collectMoving(tree.root());
    }

    KinematicTree tree() {
        return tree;
    }

    /** Depth first, which is MuJoCo's order. */
    List<Joint> movingJoints() {
        return moving;
    }

    List<Joint> jointsFrom(String link) {
        return tree.joints().stream()
                .filter(joint -> joint.parent().equals(link))
                .toList();
    }

    /** Why the joint cannot have a servo, if it cannot. */
    static Optional<String> whyUndriven(Joint joint) {
        Joint.Mimic mimic = joint.mimic();
        if (joint.kind() == Joint.Kind.FIXED) {
            return Optional.of("is fixed");
        }
        if (mimic != null) {
            return Optional.of("only mimics " + mimic.joint());
        }
        return joint.range().min() < joint.range().max()
                ? Optional.empty()
                : Optional.of("has no range in its <limit>");
    }

    /** The link's collision primitives, or else the shapes by which it is drawn. */
    List<Solid> colliders(String link) {
        List<Solid> given = withVolume(tree.collisions().getOrDefault(link, List.of()));
        return given.isEmpty() ? withVolume(requireNonNull(tree.visuals().get(link))) : given;
    }

    /** The link's own inertial, or else one for each of its shapes. */
    List<Inertial> masses(String link) {
        Inertial given = tree.inertials().get(link);
        return given != null
                ? List.of(given)
                : colliders(link).stream()
                        .map(solid -> Inertial.of(solid, DENSITY))
                        .toList();
    }

    double totalMass() {
        return tree.links().stream()
                .flatMap(link -> masses(link).stream())
                .mapToDouble(Inertial::mass)
                .sum();
    }

    /** How many moving joints lie on the way from one link to the other. */
    int jointsBetween(String one, String other) {
        List<Joint> toOne = tree.chainTo(one).movingJoints();
        List<Joint> toOther = tree.chainTo(other).movingJoints();
        return toOne.size()
                + toOther.size()
                - 2 * (int) toOne.stream().filter(toOther::contains).count();
    }

    /** Whether a shape that the closed gripper's joint carries may come this near the point between the fingertips. */
    boolean hasFingerWithin(double metres, ArmProfile arm) {
        ArmProfile.GripperProfile gripper = arm.gripper();
        Map<String, Pose> poses = tree.linkPoses(Map.of(gripper.joint(), gripper.jointClosed()));
        Vec3 grasp = arm.chain()
                .forward(new double[arm.chain().movingJoints().size()])
                .apply(gripper.toolFromGrasp());
        return tree.links().stream()
                .filter(link -> tree.chainTo(link).movingJoints().stream()
                        .anyMatch(joint -> joint.name().equals(gripper.joint())))
                .flatMap(link -> colliders(link).stream().map(solid -> solid.placedAt(requireNonNull(poses.get(link)))))
                .anyMatch(solid ->
                        solid.pose().position().distanceTo(grasp) - solid.size().norm() / 2 < metres);
    }

    private void collectMoving(String link) {
        for (Joint joint : jointsFrom(link)) {
            if (whyUndriven(joint).isEmpty() || followsAServo(joint)) {
                moving.add(joint);
            }
            collectMoving(joint.child());
        }
    }

    private boolean followsAServo(Joint joint) {
        Joint.Mimic mimic = joint.mimic();
        return mimic != null
                && joint.kind() != Joint.Kind.FIXED
                && tree.joints().stream()
                        .anyMatch(source -> source.name().equals(mimic.joint())
                                && whyUndriven(source).isEmpty());
    }

    private static List<Solid> withVolume(List<Solid> solids) {
        return solids.stream()
                .filter(solid -> solid.size().x() > 0
                        && solid.size().y() > 0
                        && solid.size().z() > 0)
                .toList();
    }
}

package dev.teleopd.geometry;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A robot's links and joints.
 *
 * @param joints ordered so that each follows the joint that carries its parent
 * @param visuals the shapes of every link, in that link's frame
 * @param collisions the primitives among every link's collision shapes
 * @param inertials of the links that have a mass
 */
public record KinematicTree(
        String root,
        List<Joint> joints,
        Map<String, List<Solid>> visuals,
        Map<String, List<Solid>> collisions,
        Map<String, Inertial> inertials) {
    public Set<String> links() {
        return visuals.keySet();
    }

    /**
     * This tree with another fixed to its root, whose names all get the prefix.
     *
     * @throws IllegalArgumentException if a name would be there twice
     */
    public KinematicTree with(KinematicTree part, String prefix, Pose rootFromPart) {
        List<Joint> all = new ArrayList<>(joints);
        String mounted = prefix + part.root;
        all.add(new Joint(
                mounted + "_mount",
                Joint.Kind.FIXED,
                root,
                mounted,
                rootFromPart,
                Vec3.X,
                new Range(0, 0),
                0,
                0,
                null));
        part.joints.forEach(joint -> all.add(joint.withPrefix(prefix)));
        KinematicTree joined = new KinematicTree(
                root,
                List.copyOf(all),
                joined(visuals, part.visuals, prefix),
                joined(collisions, part.collisions, prefix),
                joined(inertials, part.inertials, prefix));
        Set<String> names = new HashSet<>();
        for (Joint joint : all) {
            if (!names.add(joint.name())) {
                throw new IllegalArgumentException("two joints are named " + joint.name());
            }
        }
        return joined;
    }

    private static <T> Map<String, T> joined(Map<String, T> own, Map<String, T> added, String prefix) {
        Map<String, T> all = new LinkedHashMap<>(own);
        added.forEach((link, value) -> {
            if (all.put(prefix + link, value) != null) {
                throw new IllegalArgumentException("two links are named " + prefix + link);
            }
        });
        return Collections.unmodifiableMap(all);
    }

    /** The joints from the root to a link. */
    public Chain chainTo(String link) {
        Deque<Joint> path = new ArrayDeque<>();
        String current = link;
        for (int i = joints.size() - 1; i >= 0; i--) {
            if (joints.get(i).child().equals(current)) {
                path.addFirst(joints.get(i));
                current = joints.get(i).parent();
            }
        }
        return new Chain(List.copyOf(path));
    }

    /** Every link's pose in the root's frame. A joint without a value is at zero. */
    public Map<String, Pose> linkPoses(Map<String, Double> values) {
        Map<String, Pose> poses = new HashMap<>();
        poses.put(root, Pose.IDENTITY);
        for (Joint joint : joints) {
            Joint.Mimic mimic = joint.mimic();
            double value = mimic == null
                    ? values.getOrDefault(joint.name(), 0.0)
                    : values.getOrDefault(mimic.joint(), 0.0) * mimic.multiplier() + mimic.offset();
            poses.put(joint.child(), requireNonNull(poses.get(joint.parent())).times(joint.parentFromChild(value)));
        }
        return poses;
    }
}

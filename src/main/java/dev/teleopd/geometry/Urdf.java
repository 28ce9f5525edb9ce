package dev.teleopd.geometry;

import static dev.teleopd.geometry.UrdfXml.child;
import static dev.teleopd.geometry.UrdfXml.children;
import static dev.teleopd.geometry.UrdfXml.numbers;
import static dev.teleopd.geometry.UrdfXml.origin;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** Reads the joints, shapes and masses of a URDF. No other file is ever opened, so meshes may be missing. */
public final class Urdf {

    private Urdf() {}

    /** Throws {@link IllegalArgumentException}, with the reason, for text that is no usable URDF. */
    public static KinematicTree parse(String xml) {
        Element robot = UrdfXml.document(xml);
        if (!robot.getTagName().equals("robot")) {
            throw new IllegalArgumentException("the root element is <" + robot.getTagName() + ">, not <robot>");
        }
        UrdfXml.refuseXacro(robot);
        List<Joint> joints = withPlainMimics(
                children(robot, "joint").stream().map(Urdf::joint).toList());
        Map<String, Integer> palette = new HashMap<>();
        for (Element material : children(robot, "material")) {
            UrdfShapes.colour(material).ifPresent(rgb -> palette.put(material.getAttribute("name"), rgb));
        }
        Map<String, List<Solid>> visuals = new LinkedHashMap<>();
        Map<String, List<Solid>> collisions = new HashMap<>();
        Map<String, Inertial> inertials = new HashMap<>();
        for (Element link : children(robot, "link")) {
            collisions.put(link.getAttribute("name"), UrdfPhysics.collisions(link));
            UrdfPhysics.inertial(link).ifPresent(inertial -> inertials.put(link.getAttribute("name"), inertial));
            if (visuals.put(link.getAttribute("name"), UrdfShapes.solids(link, joints, palette)) != null) {
                throw new IllegalArgumentException("two links are named " + link.getAttribute("name") + "; rename one");
            }
        }
        if (visuals.isEmpty()) {
            throw new IllegalArgumentException("it has no <link>");
        }
        return tree(joints, visuals, Map.copyOf(collisions), Map.copyOf(inertials));
    }

    /** A joint may mimic one that mimics a third. Afterwards each names the joint that really moves. */
    private static List<Joint> withPlainMimics(List<Joint> joints) {
        Map<String, Joint> byName = new HashMap<>();
        for (Joint joint : joints) {
            if (byName.put(joint.name(), joint) != null) {
                throw new IllegalArgumentException("two joints are named " + joint.name() + "; rename one");
            }
        }
        return joints.stream()
                .map(joint -> new Joint(
                        joint.name(),
                        joint.kind(),
                        joint.parent(),
                        joint.child(),
                        joint.origin(),
                        joint.axis(),
                        joint.range(),
                        joint.speed(),
                        joint.effort(),
                        plainMimic(joint, byName)))
                .toList();
    }

    private static Joint.@Nullable Mimic plainMimic(Joint joint, Map<String, Joint> byName) {
        Joint.Mimic mimic = joint.mimic();
        for (int hops = 0; mimic != null; hops++) {
            // A source that is not in the file may still be among the joints that the robot reports.
            Joint source = byName.get(mimic.joint());
            Joint.Mimic next = source == null ? null : source.mimic();
            if (next == null) {
                break;
            }
            if (hops > byName.size()) {
                throw new IllegalArgumentException("joint " + joint.name() + " mimics joints that mimic each other");
            }
            mimic = new Joint.Mimic(
                    next.joint(),
                    mimic.multiplier() * next.multiplier(),
                    mimic.multiplier() * next.offset() + mimic.offset());
        }
        return mimic;
    }

    private static KinematicTree tree(
            List<Joint> joints,
            Map<String, List<Solid>> visuals,
            Map<String, List<Solid>> collisions,
            Map<String, Inertial> inertials) {
        List<String> roots = new ArrayList<>(visuals.keySet());
        for (Joint joint : joints) {
            for (String link : List.of(joint.parent(), joint.child())) {
                if (!visuals.containsKey(link)) {
                    throw new IllegalArgumentException(
                            "joint " + joint.name() + " names link \"" + link + "\", which is not defined");
                }
            }
            if (!roots.remove(joint.child())) {
                throw new IllegalArgumentException("link " + joint.child() + " is the child of two joints");
            }
        }
        if (roots.size() != 1) {
            throw new IllegalArgumentException("exactly one link must be without a parent, but these are: " + roots);
        }
        List<Joint> ordered = new ArrayList<>();
        Deque<String> reached = new ArrayDeque<>(roots);
        while (!reached.isEmpty()) {
            String link = reached.remove();
            for (Joint joint : joints) {
                if (joint.parent().equals(link)) {
                    ordered.add(joint);
                    reached.add(joint.child());
                }
            }
        }
        if (ordered.size() != joints.size()) {
            throw new IllegalArgumentException("some joints form a loop");
        }
        return new KinematicTree(
                roots.get(0), List.copyOf(ordered), Collections.unmodifiableMap(visuals), collisions, inertials);
    }

    private static Joint joint(Element joint) {
        String name = joint.getAttribute("name");
        String type = joint.getAttribute("type");
        Joint.Kind kind =
                switch (type) {
                    // These two tie a mobile robot to its world, and poses are in the robot's own frame.
                    case "fixed", "floating", "planar" -> Joint.Kind.FIXED;
                    case "revolute", "continuous" -> Joint.Kind.REVOLUTE;
                    case "prismatic" -> Joint.Kind.PRISMATIC;
                    default ->
                        throw new IllegalArgumentException("joint " + name + " has type \"" + type
                                + "\"; use fixed, revolute, continuous or prismatic");
                };
        Element limit = child(joint, "limit");
        Range range = type.equals("continuous")
                ? new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
                : new Range(numbers(limit, "lower", 0)[0], numbers(limit, "upper", 0)[0]);
        Vec3 axis = Vec3.of(numbers(child(joint, "axis"), "xyz", 1, 0, 0), 0).unit();
        if (kind != Joint.Kind.FIXED && (axis.norm() == 0 || range.min() > range.max())) {
            throw new IllegalArgumentException(
                    "joint " + name + " needs an axis that is not zero, and a lower limit below its upper one");
        }
        Element mimic = child(joint, "mimic");
        return new Joint(
                name,
                kind,
                child(joint, "parent").getAttribute("link"),
                child(joint, "child").getAttribute("link"),
                origin(joint),
                axis,
                range,
                numbers(limit, "velocity", 0)[0],
                UrdfPhysics.effort(limit),
                mimic.hasAttribute("joint")
                        ? new Joint.Mimic(
                                mimic.getAttribute("joint"),
                                numbers(mimic, "multiplier", 1)[0],
                                numbers(mimic, "offset", 0)[0])
                        : null);
    }
}

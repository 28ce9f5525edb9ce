package dev.teleopd.learning.observation;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.LeRobotProfile;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.learning.dataset.format.DimensionGroup;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Translates between teleopd's own names and units for joint space, and those that a profile gives for LeRobot. */
final class LeRobotNames {
    private static final List<String> BASE_PARTS = List.of("linear", "lateral", "angular");

    /** LeRobot's number is {@code scale} times that part of our group, plus {@code offset}. */
    private record Source(String group, String part, double scale, double offset) {}

    private final List<String> names;
    private final List<DimensionGroup> groups;
    /** By LeRobot's name. A joint that two arms share has two. */
    private final Map<String, List<Source>> sources = new LinkedHashMap<>();

    LeRobotNames(RobotProfile profile, LeRobotProfile lerobot) {
        this.names = lerobot.names();
        this.groups = DimensionGroup.of(names);
        lerobot.dimensions().forEach(dimension -> sources.put(dimension.name(), sourcesOf(dimension, profile)));
    }

    List<String> names() {
        return names;
    }

    /** The groups that {@code dataset export} makes of these names, each with its whole names. */
    Map<String, List<String>> groups() {
        Map<String, List<String>> byName = new LinkedHashMap<>();
        groups.forEach(group -> byName.put(group.name(), names.subList(group.start(), group.end())));
        return byName;
    }

    /** {@code parts} names the numbers of our groups. */
    Map<String, double[]> fromOwn(Map<String, double[]> own, Map<String, List<String>> parts) {
        Map<String, double[]> translated = new LinkedHashMap<>();
        groups().forEach((group, members) -> translated.put(
                group,
                members.stream()
                        .map(name -> sources(name).get(0))
                        .mapToDouble(source -> {
                            int at = requireNonNull(parts.get(source.group())).indexOf(source.part());
                            return source.scale() * requireNonNull(own.get(source.group()))[at] + source.offset();
                        })
                        .toArray()));
        return translated;
    }

    /** Our names for some of LeRobot's, in the order of {@link #toOwn}. */
    List<String> ownNames(List<String> given) {
        return given.stream()
                .flatMap(name -> sources(name).stream())
                .map(source -> source.group() + "." + source.part())
                .toList();
    }

    float[] toOwn(List<String> given, float[] row) {
        List<Double> own = new ArrayList<>();
        for (int i = 0; i < row.length; i++) {
            for (Source source : sources(given.get(i))) {
                own.add((row[i] - source.offset()) / source.scale());
            }
        }
        return FeatureLayout.floats(
                own.stream().mapToDouble(Double::doubleValue).toArray());
    }

    private List<Source> sources(String name) {
        return requireNonNull(sources.get(name));
    }

    private static List<Source> sourcesOf(LeRobotProfile.Dimension dimension, RobotProfile profile) {
        double scale = dimension.scale();
        double offset = dimension.offset();
        if (dimension.joint().isEmpty()) {
            String part = BASE_PARTS.get(LeRobotProfile.BASE_NAMES.indexOf(dimension.name()));
            return List.of(new Source(OwnGroups.BASE_VELOCITY, part, scale, offset));
        }
        String joint = dimension.joint().get();
        List<Source> found = new ArrayList<>();
        profile.arms().forEach((side, arm) -> {
            ArmProfile.GripperProfile gripper = arm.gripper();
            if (gripper.joint().equals(joint)) {
                double perMetre = gripper.jointAt(1) - gripper.jointAt(0);
                found.add(new Source(
                        OwnGroups.gripper(side), "opening", scale * perMetre, scale * gripper.jointAt(0) + offset));
            } else if (OwnGroups.jointNames(arm).contains(joint)) {
                found.add(new Source(OwnGroups.joints(side), joint, scale, offset));
            }
        });
        profile.head()
                .filter(head -> found.isEmpty())
                .ifPresent(head -> found.add(
                        new Source(OwnGroups.HEAD, head.panJoint().equals(joint) ? "pan" : "tilt", scale, offset)));
        return found;
    }
}

package dev.teleopd.app.config;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.LeRobotProfile;
import dev.teleopd.control.profile.LeRobotProfile.Dimension;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.geometry.Range;
import dev.teleopd.support.ConfigValue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads a profile's section {@code lerobot}. */
final class LeRobotReader {
    private static final double MAX_METRES_OR_RADIANS = 10;

    private final KinematicTree tree;
    private final Optional<RobotProfile.BaseProfile> base;
    /** The joints that teleopd drives. */
    private final Set<String> driven = new LinkedHashSet<>();

    LeRobotReader(
            KinematicTree tree,
            Collection<ArmProfile> arms,
            Optional<RobotProfile.HeadProfile> head,
            Optional<RobotProfile.BaseProfile> base) {
        this.tree = tree;
        this.base = base;
        for (ArmProfile arm : arms) {
            arm.chain().movingJoints().forEach(joint -> driven.add(joint.name()));
            driven.add(arm.gripper().joint());
        }
        head.ifPresent(part -> driven.addAll(List.of(part.panJoint(), part.tiltJoint())));
    }

    LeRobotProfile read(ConfigValue section) {
        ConfigValue features = section.withKeys("robot_type", "features").get("features");
        List<Dimension> dimensions = new ArrayList<>();
        Set<String> left = new LinkedHashSet<>(driven);
        features.asMap().forEach((name, entry) -> {
            Dimension dimension = LeRobotProfile.BASE_NAMES.contains(name) ? ofBase(name, entry) : ofJoint(name, entry);
            if (dimension.joint().filter(joint -> !left.remove(joint)).isPresent()) {
                throw entry.error("is a second feature of its joint; remove one");
            }
            // A profile may extend another, and remove its base or its sideways speed.
            if (dimension.joint().isPresent()
                    || base.filter(part -> part.movesSideways() || !name.equals("y.vel"))
                            .isPresent()) {
                dimensions.add(dimension);
            }
        });
        if (!left.isEmpty()) {
            throw features.error("lacks the joints " + String.join(", ", left) + "; add them, or leave lerobot empty");
        }
        if (features.get("x.vel").isSet() != features.get("theta.vel").isSet()
                || (features.get("y.vel").isSet() && !features.get("x.vel").isSet())) {
            throw features.error("needs both x.vel and theta.vel for a base");
        }
        ConfigValue type = section.get("robot_type");
        List<ConfigValue> types = type.items() == null || type.asList().isEmpty() ? List.of(type) : type.asList();
        return new LeRobotProfile(types.stream().map(ConfigValue::asText).toList(), List.copyOf(dimensions));
    }

    private static Dimension ofBase(String name, ConfigValue unit) {
        return new Dimension(name, Optional.empty(), scale(unit, name.equals("theta.vel"), ""), 0);
    }

    private Dimension ofJoint(String name, ConfigValue entry) {
        boolean plain = entry.fields() == null;
        ConfigValue keys = plain ? ConfigValue.UNSET : entry.withKeys("joint", "unit", "range");
        ConfigValue unit = plain ? entry : keys.get("unit");
        String jointName = keys.get("joint")
                .or(entry.withText(name.replaceFirst("\\.pos$", "")))
                .asOneOf(driven, "joint of an arm, a gripper or the head");
        Joint joint = tree.joints().stream()
                .filter(candidate -> candidate.name().equals(jointName))
                .findFirst()
                .orElseThrow();
        if (!unit.lowerCase().matches("(signed_)?percent")) {
            double scale = scale(unit, joint.kind() != Joint.Kind.PRISMATIC, ", percent or signed_percent");
            return new Dimension(name, Optional.of(jointName), scale, 0);
        }
        Range ends = keys.get("range")
                .optional()
                .map(range -> range.asNumbers(2, MAX_METRES_OR_RADIANS))
                .map(values -> new Range(values[0], values[1]))
                .orElse(joint.range());
        double travel = ends.max() - ends.min();
        if (travel == 0 || Double.isInfinite(travel)) {
            throw entry.error("is in percent of a joint without two ends; give them as range");
        }
        double least = unit.lowerCase().equals("percent") ? 0 : -100;
        double scale = (100 - least) / travel;
        return new Dimension(name, Optional.of(jointName), scale, least - scale * ends.min());
    }

    private static double scale(ConfigValue unit, boolean turns, String others) {
        if (!unit.lowerCase().matches(turns ? "degrees|radians" : "metres|meters")) {
            throw unit.mustBe((turns ? "degrees" + (others.isEmpty() ? " or " : ", ") + "radians" : "metres") + others);
        }
        return unit.lowerCase().equals("degrees") ? Dimension.DEGREES : 1;
    }
}

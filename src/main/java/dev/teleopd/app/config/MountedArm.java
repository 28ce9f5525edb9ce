package dev.teleopd.app.config;

import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.support.ConfigValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An arm that a profile takes from another one, and mounts under a prefix and at a pose. */
final class MountedArm {
    /** The keys that such an arm has besides those of any arm. */
    static final List<String> KEYS = List.of("profile", "prefix", "position", "rpy");

    private static final double MAX_METRES = 10;
    /** Refuses most angles that were meant as degrees. */
    private static final double MAX_RADIANS = 6.3;

    private MountedArm() {}

    static boolean isMounted(ConfigValue arm) {
        return arm.get("profile").isSet();
    }

    /** The profile, with each mounted arm's keys filled in, and the prefix before the names among them. */
    static ConfigValue expand(ConfigValue root) {
        Map<String, ConfigValue> arms = new LinkedHashMap<>(root.get("arms").asMap());
        arms.replaceAll((side, arm) -> isMounted(arm) ? expandArm(arm) : arm);
        return arms.isEmpty() ? root : with(root, "arms", root.get("arms").withFields(arms));
    }

    /** The tree with this arm on its root. */
    static KinematicTree mount(ConfigValue arm, KinematicTree tree) {
        KinematicTree part = ProfileFile.urdf(ProfileFile.read(arm.get("profile")));
        try {
            return tree.with(part, prefix(arm), pose(arm));
        } catch (IllegalArgumentException e) {
            throw arm.get("prefix").error("must keep the names apart, but " + e.getMessage() + "; give another");
        }
    }

    /** Where the arm's own frame is. For an arm that is not mounted, that is the base's. */
    static Pose pose(ConfigValue arm) {
        double[] rpy = triple(arm.get("rpy"), MAX_RADIANS);
        return new Pose(
                Vec3.of(triple(arm.get("position"), MAX_METRES), 0), Rotation.fromRollPitchYaw(rpy[0], rpy[1], rpy[2]));
    }

    private static ConfigValue expandArm(ConfigValue arm) {
        ConfigValue name = arm.get("profile");
        List<ConfigValue> offered = ProfileFile.read(name).get("arms").asMap().values().stream()
                .filter(ConfigValue::isSet)
                .toList();
        if (offered.size() != 1 || isMounted(offered.get(0))) {
            throw name.mustBe("a profile with one arm that is part of its own URDF, such as so101");
        }
        ConfigValue merged = ProfileFile.merged(offered.get(0), arm);
        ConfigValue gripper = prefixed(merged.get("gripper"), prefix(arm), "joint", "grasp_link");
        return with(prefixed(merged, prefix(arm), "tool", "hand_link", "lift_joint"), "gripper", gripper);
    }

    private static String prefix(ConfigValue arm) {
        ConfigValue prefix = arm.get("prefix");
        if (prefix.isSet() && !prefix.asText().matches("[\\w./-]{1,40}")) {
            throw prefix.mustBe("up to 40 letters, digits and _ . / -, such as left_");
        }
        return prefix.isSet() ? prefix.asText() : "";
    }

    private static ConfigValue prefixed(ConfigValue section, String prefix, String... keys) {
        Map<String, ConfigValue> fields = new LinkedHashMap<>(section.asMap());
        for (String key : keys) {
            fields.computeIfPresent(key, (any, name) -> name.isSet() ? name.withText(prefix + name.asText()) : name);
        }
        return section.withFields(fields);
    }

    private static ConfigValue with(ConfigValue section, String key, ConfigValue value) {
        Map<String, ConfigValue> fields = new LinkedHashMap<>(section.asMap());
        fields.put(key, value);
        return section.withFields(fields);
    }

    private static double[] triple(ConfigValue value, double bound) {
        return value.isSet() ? value.asNumbers(3, bound) : new double[3];
    }
}

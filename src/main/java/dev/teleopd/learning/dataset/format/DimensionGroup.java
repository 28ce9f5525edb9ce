package dev.teleopd.learning.dataset.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A run of dimensions whose names share what stands before the first dot; or, under LeRobot's names, the joints of one arm or
 * the base's velocities. The end is exclusive.
 */
public record DimensionGroup(String name, int start, int end, List<String> parts) {
    private static final List<String> POSE = List.of("x", "y", "z", "r00", "r01", "r02", "r10", "r11", "r12");

    /** In order. A name without a dot is a group of its own, and a group that comes again gets a number. */
    public static List<DimensionGroup> of(List<String> names) {
        List<DimensionGroup> groups = new ArrayList<>();
        Map<String, Integer> seen = new HashMap<>();
        for (int start = 0, end = 0; start < names.size(); start = end) {
            String group = groupOf(names.get(start));
            List<String> parts = new ArrayList<>();
            for (; end < names.size() && groupOf(names.get(end)).equals(group); end++) {
                String name = names.get(end);
                parts.add(name.startsWith(group + ".") ? name.substring(group.length() + 1) : name);
            }
            int turn = seen.merge(group, 1, Integer::sum);
            groups.add(new DimensionGroup(turn == 1 ? group : group + "_" + turn, start, end, List.copyOf(parts)));
        }
        return List.copyOf(groups);
    }

    public int size() {
        return end - start;
    }

    /** A position and the first two rows of a rotation matrix, which GR00T calls XYZ_ROT6D. */
    public boolean isPose() {
        return parts.equals(POSE);
    }

    private static String groupOf(String name) {
        if (name.matches("(x|y|theta)\\.vel")) {
            return "base_velocity";
        }
        if (name.matches("[^.]+\\.pos") && !name.contains("gripper")) {
            // As in GR00T's own examples for these arms.
            return name.startsWith("left_") ? "left_arm" : name.startsWith("right_") ? "right_arm" : "single_arm";
        }
        int dot = name.indexOf('.');
        return dot < 0 ? name : name.substring(0, dot);
    }
}

package dev.teleopd.app.config;

import dev.teleopd.control.tracking.HandleShape;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.support.ConfigValue;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads a handle's geometry. */
public final class HandleReader {
    private static final int VERSION = 1;
    /** DICT_4X4_50. */
    private static final int MAX_MARKER_ID = 49;

    private HandleReader() {}

    /** By a built-in name or by a path. */
    public static HandleShape read(String nameOrPath) {
        return read(ConfigValue.scalar("the handle", nameOrPath));
    }

    static HandleShape read(ConfigValue nameOrPath) {
        ConfigValue root = YamlFile.builtIn("handles", nameOrPath).orElseGet(() -> YamlFile.read(nameOrPath.asFile()));
        root.checkVersion(VERSION);
        ConfigValue firstId =
                root.withKeys("version", "first_id", "markers").get("first_id").withKeys("left", "right");
        Map<Integer, List<Vec3>> left = markers(root.get("markers"), firstId.get("left"));
        Map<Integer, List<Vec3>> right = markers(root.get("markers"), firstId.get("right"));
        if (!Collections.disjoint(left.keySet(), right.keySet())) {
            throw firstId.error("gives both hands some of the same ids; move them further apart");
        }
        return new HandleShape(left, right);
    }

    private static Map<Integer, List<Vec3>> markers(ConfigValue markers, ConfigValue firstId) {
        Map<Integer, List<Vec3>> byId = new TreeMap<>();
        int first = firstId.asInt(0, MAX_MARKER_ID);
        markers.asMap().forEach((number, marker) -> {
            if (!number.matches("0|[1-9]\\d?") || first + Integer.parseInt(number) > MAX_MARKER_ID) {
                throw marker.error("must be numbered from 0 to " + (MAX_MARKER_ID - first) + ", because the ids end at "
                        + MAX_MARKER_ID);
            }
            byId.put(first + Integer.parseInt(number), corners(marker));
        });
        if (byId.size() < 2) {
            throw markers.error("must hold two markers or more");
        }
        return Collections.unmodifiableMap(byId);
    }

    private static List<Vec3> corners(ConfigValue marker) {
        List<Vec3> corners = marker.asList(4, "corners").stream()
                .map(corner -> Vec3.of(corner.asNumbers(3, 500), 0).times(0.001))
                .toList();
        double edge = corners.get(0).distanceTo(corners.get(1));
        if (edge < 0.005) {
            throw marker.error("is smaller than 5 mm; give the corners in millimetres");
        }
        for (int i = 0; i < 4; i++) {
            if (Math.abs(corners.get(i).distanceTo(corners.get((i + 1) % 4)) / edge - 1) > 0.02
                    || Math.abs(corners.get(i).distanceTo(corners.get((i + 2) % 4)) / edge - Math.sqrt(2)) > 0.02) {
                throw marker.error("is not a square; list its corners in order round it");
            }
        }
        return corners;
    }
}

package dev.teleopd.learning.observation;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.Pose2d;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Text;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The numbers of a state and of an action. They come in groups, such as {@code left_tool}, and each is named {@code
 * group.part}. A tool's rotation is the first two rows of its matrix, which, unlike angles or a quaternion, never jump.
 */
public final class FeatureLayout {
    private static final String JOINTS = "joints";
    private static final String HEAD = "head";
    private static final String BASE_VELOCITY = "base_velocity";
    private static final String BASE_POSITION = "base_position";

    private static final double FAR_METRES = 2;

    private final RobotProfile profile;
    private final List<String> joints;
    private final Map<String, List<String>> actionGroups = new LinkedHashMap<>();
    private final Map<String, List<String>> stateGroups = new LinkedHashMap<>();

    public FeatureLayout(RobotProfile profile, List<String> joints) {
        this.profile = profile;
        this.joints = joints;
        for (Side side : profile.arms().keySet()) {
            actionGroups.put(tool(side), List.of("x", "y", "z", "r00", "r01", "r02", "r10", "r11", "r12"));
            actionGroups.put(gripper(side), List.of("opening"));
        }
        profile.head().ifPresent(head -> actionGroups.put(HEAD, List.of("pan", "tilt")));
        profile.base().ifPresent(base -> {
            actionGroups.put(
                    BASE_VELOCITY,
                    base.movesSideways() ? List.of("linear", "angular", "lateral") : List.of("linear", "angular"));
            actionGroups.put(BASE_POSITION, List.of("x", "y", "yaw"));
        });
        stateGroups.putAll(actionGroups);
        if (!joints.isEmpty()) {
            stateGroups.put(JOINTS, joints);
        }
    }

    /** With the joints that the robot reports: those of the URDF in its order, then the others by name. */
    public static FeatureLayout of(RobotProfile profile, RobotState measured) {
        return new FeatureLayout(
                profile,
                Stream.concat(
                                profile.tree().joints().stream().map(Joint::name),
                                measured.joints().keySet().stream().sorted())
                        .filter(measured.joints()::containsKey)
                        .distinct()
                        .toList());
    }

    /** With the joints that a dataset's state has. */
    public static FeatureLayout of(RobotProfile profile, List<String> stateNames) {
        return new FeatureLayout(
                profile,
                stateNames.stream()
                        .filter(name -> name.startsWith(JOINTS + "."))
                        .map(name -> name.substring(JOINTS.length() + 1))
                        .toList());
    }

    public List<String> joints() {
        return joints;
    }

    /** Each group's parts, in order. */
    public Map<String, List<String>> stateGroups() {
        return Collections.unmodifiableMap(stateGroups);
    }

    public Map<String, List<String>> actionGroups() {
        return Collections.unmodifiableMap(actionGroups);
    }

    public static List<String> names(Map<String, List<String>> groups) {
        return groups.entrySet().stream()
                .flatMap(group -> group.getValue().stream().map(part -> group.getKey() + "." + part))
                .toList();
    }

    public static float[] flatten(Map<String, float[]> groups) {
        FloatBuffer all = FloatBuffer.allocate(
                groups.values().stream().mapToInt(group -> group.length).sum());
        groups.values().forEach(all::put);
        return all.array();
    }

    /** The groups of a setpoint that has every part. The base's position is as seen from {@code origin}. */
    public Map<String, float[]> encode(Setpoint setpoint, Pose2d origin) {
        Map<String, float[]> groups = new LinkedHashMap<>();
        for (Side side : profile.arms().keySet()) {
            Pose pose = requireNonNull(setpoint.tools().get(side));
            Rotation inverse = pose.rotation().inverse();
            double[] values = Stream.of(pose.position(), inverse.apply(Vec3.X), inverse.apply(Vec3.Y))
                    .flatMapToDouble(vector -> DoubleStream.of(vector.x(), vector.y(), vector.z()))
                    .toArray();
            groups.put(tool(side), floats(values));
            groups.put(gripper(side), floats(requireNonNull(setpoint.grippers().get(side))));
        }
        setpoint.head().ifPresent(head -> groups.put(HEAD, floats(head.pan(), head.tilt())));
        setpoint.base()
                .ifPresent(base -> groups.put(
                        BASE_VELOCITY,
                        profile.movesSideways()
                                ? floats(base.linear(), base.angular(), base.lateral())
                                : floats(base.linear(), base.angular())));
        setpoint.place()
                .map(place -> place.seenFrom(origin))
                .ifPresent(place -> groups.put(BASE_POSITION, floats(place.x(), place.y(), place.yaw())));
        return groups;
    }

    Map<String, float[]> encode(Setpoint measured, Pose2d origin, Map<String, Double> jointValues) {
        Map<String, float[]> groups = encode(measured, origin);
        if (!joints.isEmpty()) {
            groups.put(
                    JOINTS,
                    floats(joints.stream()
                            .mapToDouble(joint -> jointValues.getOrDefault(joint, 0.0))
                            .toArray()));
        }
        return groups;
    }

    /** The setpoint of any of the action's groups. Without an origin the base's position is left out. */
    public Setpoint decode(Map<String, float[]> groups, Optional<Pose2d> origin) throws BadMessageException {
        for (Map.Entry<String, float[]> group : groups.entrySet()) {
            check(group.getKey(), group.getValue());
        }
        Map<Side, Pose> tools = new EnumMap<>(Side.class);
        Map<Side, Double> openings = new EnumMap<>(Side.class);
        for (Side side : profile.arms().keySet()) {
            float[] tool = groups.get(tool(side));
            if (tool != null) {
                Pose pose = pose(tool(side), tool);
                // Millimetres, or numbers that were never scaled back, would send the arm into a corner of its
                // workspace.
                if (profile.arm(side).workspace().clamp(pose.position()).distanceTo(pose.position()) > FAR_METRES) {
                    throw new BadMessageException(tool(side) + " is over " + Text.number(FAR_METRES)
                            + " m outside the workspace; positions are in metres");
                }
                tools.put(side, pose);
            }
            Optional.ofNullable(groups.get(gripper(side)))
                    .ifPresent(opening -> openings.put(side, (double) opening[0]));
        }
        return new Setpoint(
                tools,
                openings,
                Optional.ofNullable(groups.get(HEAD)).map(head -> new RobotCommand.Head(head[0], head[1])),
                Optional.ofNullable(groups.get(BASE_VELOCITY))
                        .map(base -> new RobotCommand.Base(base[0], base.length > 2 ? base[2] : 0, base[1])),
                Optional.ofNullable(groups.get(BASE_POSITION))
                        .flatMap(place -> origin.map(from -> from.plus(new Pose2d(place[0], place[1], place[2])))));
    }

    /** Stored actions, whose numbers may come in any order, and need not have every group. */
    public List<Setpoint> decode(List<String> names, List<float[]> rows) throws BadMessageException {
        List<String> known = names(actionGroups);
        String lateral = BASE_VELOCITY + ".lateral";
        if (known.contains(lateral) && !names.contains(lateral) && names.contains(BASE_VELOCITY + ".linear")) {
            // Stored before the profile had a sideways speed.
            return decode(
                    Stream.concat(names.stream(), Stream.of(lateral)).toList(),
                    rows.stream()
                            .map(row -> Arrays.copyOf(row, names.size() + 1))
                            .toList());
        }
        Optional<String> unknown =
                names.stream().filter(name -> !known.contains(name)).findFirst();
        if (unknown.isPresent()) {
            throw new BadMessageException(
                    "it has " + Text.quote(unknown.get()) + ", which " + profile.name() + " lacks");
        }
        Map<String, int[]> columns = new LinkedHashMap<>();
        actionGroups.forEach((group, parts) -> columns.put(
                group,
                parts.stream()
                        .mapToInt(part -> names.indexOf(group + "." + part))
                        .filter(column -> column >= 0)
                        .toArray()));
        columns.values().removeIf(found -> found.length == 0);
        List<Setpoint> steps = new ArrayList<>();
        for (float[] row : rows) {
            Map<String, float[]> groups = new LinkedHashMap<>();
            columns.forEach((group, found) -> groups.put(
                    group,
                    floats(Arrays.stream(found)
                            .mapToDouble(column -> row[column])
                            .toArray())));
            steps.add(decode(groups, Optional.empty()));
        }
        return List.copyOf(steps);
    }

    private void check(String group, float[] values) throws BadMessageException {
        List<String> parts = requireNonNull(actionGroups.get(group));
        if (values.length != parts.size()) {
            throw new BadMessageException(group + " has " + values.length + " values, but needs " + parts.size() + ": "
                    + String.join(", ", parts));
        }
        for (int i = 0; i < values.length; i++) {
            if (!Float.isFinite(values[i])) {
                throw new BadMessageException(group + "." + parts.get(i) + " is not finite");
            }
        }
    }

    private static Pose pose(String group, float[] values) throws BadMessageException {
        try {
            return new Pose(
                    new Vec3(values[0], values[1], values[2]),
                    Rotation.fromRows(
                            new Vec3(values[3], values[4], values[5]), new Vec3(values[6], values[7], values[8])));
        } catch (IllegalArgumentException e) {
            throw new BadMessageException(group + " holds no rotation");
        }
    }

    private static String tool(Side side) {
        return side.key() + "_tool";
    }

    private static String gripper(Side side) {
        return side.key() + "_gripper";
    }

    public static float[] floats(double... values) {
        float[] floats = new float[values.length];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = (float) values[i];
        }
        return floats;
    }
}

package dev.teleopd.learning.observation;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.Pose2d;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Text;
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
 * Setpoints as numbers under teleopd's own names, in metres and radians. They come in groups, such as {@code left_tool}. A
 * tool's rotation is the first two rows of its matrix, which, unlike angles or a quaternion, never jump.
 */
final class OwnGroups {
    static final String HEAD = "head";
    static final String BASE_VELOCITY = "base_velocity";
    static final List<String> TOOL_PARTS = List.of("x", "y", "z", "r00", "r01", "r02", "r10", "r11", "r12");

    private static final String BASE_POSITION = "base_position";
    private static final double FAR_METRES = 2;
    private static final double FAR_RADIANS = 1;
    private static final double MAX_ENDLESS_RADIANS = 10_000;

    private final RobotProfile profile;
    private final Map<String, List<String>> actionGroups = new LinkedHashMap<>();

    OwnGroups(RobotProfile profile, ActionSpace space) {
        this.profile = profile;
        profile.arms().forEach((side, arm) -> {
            if (space == ActionSpace.JOINTS) {
                actionGroups.put(joints(side), jointNames(arm));
            } else {
                actionGroups.put(tool(side), TOOL_PARTS);
            }
            actionGroups.put(gripper(side), List.of("opening"));
        });
        profile.head().ifPresent(head -> actionGroups.put(HEAD, List.of("pan", "tilt")));
        profile.base().ifPresent(base -> {
            actionGroups.put(
                    BASE_VELOCITY,
                    base.movesSideways() ? List.of("linear", "angular", "lateral") : List.of("linear", "angular"));
            actionGroups.put(BASE_POSITION, List.of("x", "y", "yaw"));
        });
    }

    /** Each group's parts, in order. */
    Map<String, List<String>> actionGroups() {
        return Collections.unmodifiableMap(actionGroups);
    }

    /** All groups of a setpoint that has every part, in no order. The base's position is as seen from {@code origin}. */
    Map<String, double[]> encode(Setpoint setpoint, Pose2d origin) {
        Map<String, double[]> groups = new LinkedHashMap<>();
        for (Side side : profile.arms().keySet()) {
            Pose pose = requireNonNull(setpoint.tools().get(side));
            Rotation inverse = pose.rotation().inverse();
            groups.put(
                    tool(side),
                    Stream.of(pose.position(), inverse.apply(Vec3.X), inverse.apply(Vec3.Y))
                            .flatMapToDouble(vector -> DoubleStream.of(vector.x(), vector.y(), vector.z()))
                            .toArray());
            groups.put(
                    joints(side),
                    setpoint.joints(side).stream()
                            .mapToDouble(Double::doubleValue)
                            .toArray());
            groups.put(
                    gripper(side),
                    new double[] {requireNonNull(setpoint.grippers().get(side))});
        }
        setpoint.head().ifPresent(head -> groups.put(HEAD, new double[] {head.pan(), head.tilt()}));
        setpoint.base()
                .map(base -> new double[] {base.linear(), base.angular(), base.lateral()})
                .ifPresent(base -> groups.put(BASE_VELOCITY, Arrays.copyOf(base, profile.movesSideways() ? 3 : 2)));
        setpoint.place()
                .map(place -> place.seenFrom(origin))
                .ifPresent(place -> groups.put(BASE_POSITION, new double[] {place.x(), place.y(), place.yaw()}));
        return groups;
    }

    /** The setpoint of any of the action's groups. Without an origin the base's position is left out. */
    Setpoint decode(Map<String, float[]> groups, Optional<Pose2d> origin) throws BadMessageException {
        check(groups, actionGroups);
        Map<Side, Pose> tools = new EnumMap<>(Side.class);
        Map<Side, List<Double>> joints = new EnumMap<>(Side.class);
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
            float[] given = groups.get(joints(side));
            if (given != null) {
                double[] values = jointValues(profile.arm(side).chain(), given);
                joints.put(side, Arrays.stream(values).boxed().toList());
                tools.put(side, profile.toolPose(side, values));
            }
            Optional.ofNullable(groups.get(gripper(side)))
                    .ifPresent(opening -> openings.put(side, (double) opening[0]));
        }
        return new Setpoint(
                tools,
                joints,
                openings,
                Optional.ofNullable(groups.get(HEAD)).map(head -> new RobotCommand.Head(head[0], head[1])),
                Optional.ofNullable(groups.get(BASE_VELOCITY))
                        .map(base -> new RobotCommand.Base(base[0], base.length > 2 ? base[2] : 0, base[1])),
                Optional.ofNullable(groups.get(BASE_POSITION))
                        .flatMap(place -> origin.map(from -> from.plus(new Pose2d(place[0], place[1], place[2])))));
    }

    /** Stored actions, whose numbers may come in any order, and need not have every group. */
    List<Setpoint> decode(List<String> names, List<float[]> rows) throws BadMessageException {
        List<String> known = FeatureLayout.names(actionGroups);
        String lateral = BASE_VELOCITY + ".lateral";
        if (known.contains(lateral) && !names.contains(lateral) && names.contains(BASE_VELOCITY + ".linear")) {
            // Stored before the profile had a sideways speed.
            return decode(
                    Stream.concat(names.stream(), Stream.of(lateral)).toList(),
                    rows.stream()
                            .map(row -> Arrays.copyOf(row, names.size() + 1))
                            .toList());
        }
        requireKnown(names, known);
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
                    FeatureLayout.floats(Arrays.stream(found)
                            .mapToDouble(column -> row[column])
                            .toArray())));
            steps.add(decode(groups, Optional.empty()));
        }
        return List.copyOf(steps);
    }

    void requireKnown(List<String> names, List<String> known) throws BadMessageException {
        for (String name : names) {
            if (!known.contains(name)) {
                throw new BadMessageException("it has " + Text.quote(name) + ", which " + profile.name() + " lacks");
            }
        }
    }

    /** Throws unless each group has a finite number for each of its parts. */
    static void check(Map<String, float[]> groups, Map<String, List<String>> known) throws BadMessageException {
        for (String group : groups.keySet()) {
            float[] values = requireNonNull(groups.get(group));
            List<String> parts = requireNonNull(known.get(group));
            if (values.length != parts.size()) {
                throw new BadMessageException(group + " has " + values.length + " values, but needs " + parts.size()
                        + ": " + String.join(", ", parts));
            }
            for (int i = 0; i < values.length; i++) {
                if (!Float.isFinite(values[i])) {
                    throw new BadMessageException(group + "." + parts.get(i) + " is not finite");
                }
            }
        }
    }

    /** Numbers in another unit would send the arm against its stops. */
    private static double[] jointValues(Chain chain, float[] given) throws BadMessageException {
        double[] values = new double[given.length];
        for (int i = 0; i < values.length; i++) {
            Joint joint = chain.movingJoints().get(i);
            values[i] = given[i];
            if (Math.abs(joint.range().clamp(values[i]) - values[i]) > FAR_RADIANS
                    || Math.abs(values[i]) > MAX_ENDLESS_RADIANS) {
                throw new BadMessageException(joint.name() + " is far outside the joint's range; check its unit");
            }
        }
        return values;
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

    static String tool(Side side) {
        return side.key() + "_tool";
    }

    static String gripper(Side side) {
        return side.key() + "_gripper";
    }

    static String joints(Side side) {
        return side.key() + "_joints";
    }

    static List<String> jointNames(ArmProfile arm) {
        return arm.chain().movingJoints().stream().map(Joint::name).toList();
    }
}

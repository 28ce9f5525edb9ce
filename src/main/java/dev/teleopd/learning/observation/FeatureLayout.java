package dev.teleopd.learning.observation;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.Pose2d;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Trajectory;
import dev.teleopd.control.profile.LeRobotProfile;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.BadMessageException;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The numbers of a state and of an action, in groups. There are three layouts: tool poses and joints under teleopd's own
 * names, each {@code group.part}, and joints under LeRobot's.
 */
public final class FeatureLayout {
    private static final String JOINTS = "joints";

    private final RobotProfile profile;
    private final ActionSpace space;
    private final List<String> joints;
    private final OwnGroups own;
    private final Optional<LeRobotNames> lerobot;
    private final Map<String, List<String>> actionGroups;
    private final Map<String, List<String>> stateGroups;

    /** Of tool poses, with these joints in the state. */
    public FeatureLayout(RobotProfile profile, List<String> joints) {
        this(profile, ActionSpace.POSES, joints, Optional.empty());
    }

    private FeatureLayout(
            RobotProfile profile, ActionSpace space, List<String> joints, Optional<LeRobotProfile> names) {
        this.profile = profile;
        this.space = space;
        this.joints = joints;
        this.own = new OwnGroups(profile, space);
        this.lerobot = names.map(given -> new LeRobotNames(profile, given));
        this.actionGroups = lerobot.map(LeRobotNames::groups).orElse(own.actionGroups());
        this.stateGroups = new LinkedHashMap<>(actionGroups);
        if (space == ActionSpace.POSES && !joints.isEmpty()) {
            stateGroups.put(JOINTS, joints);
        } else if (space == ActionSpace.JOINTS && lerobot.isEmpty()) {
            profile.arms().keySet().forEach(side -> stateGroups.put(OwnGroups.tool(side), OwnGroups.TOOL_PARTS));
        }
    }

    /**
     * For a new dataset or a policy. Joints have LeRobot's names if the profile gives any. Poses come with the joints that the
     * robot reports: those of the URDF in its order, then the others by name.
     */
    public static FeatureLayout of(RobotProfile profile, ActionSpace space, RobotState measured) {
        return space == ActionSpace.JOINTS
                ? ofJoints(profile, profile.lerobot())
                : new FeatureLayout(
                        profile,
                        Stream.concat(
                                        profile.tree().joints().stream().map(Joint::name),
                                        measured.joints().keySet().stream().sorted())
                                .filter(measured.joints()::containsKey)
                                .distinct()
                                .toList());
    }

    /** Under teleopd's own names, and without a state's further numbers. */
    public static FeatureLayout ofOwnActions(RobotProfile profile, ActionSpace space) {
        return space == ActionSpace.JOINTS
                ? ofJoints(profile, Optional.empty())
                : new FeatureLayout(profile, List.of());
    }

    /** The layout that stored numbers have, or the nearest one. */
    public static FeatureLayout ofStored(RobotProfile profile, List<String> stateNames, List<String> actionNames) {
        if (actionNames.stream().anyMatch(name -> name.matches("(left|right)_joints\\..*"))) {
            return ofJoints(profile, Optional.empty());
        }
        if (profile.lerobot()
                .filter(names -> actionNames.stream()
                        .anyMatch(name -> name.endsWith(".pos") || names.names().contains(name)))
                .isPresent()) {
            return ofJoints(profile, profile.lerobot());
        }
        return new FeatureLayout(
                profile,
                stateNames.stream()
                        .filter(name -> name.startsWith(JOINTS + "."))
                        .map(name -> name.substring(JOINTS.length() + 1))
                        .toList());
    }

    private static FeatureLayout ofJoints(RobotProfile profile, Optional<LeRobotProfile> names) {
        List<String> joints = profile.arms().values().stream()
                .flatMap(arm -> OwnGroups.jointNames(arm).stream())
                .toList();
        return new FeatureLayout(profile, ActionSpace.JOINTS, joints, names);
    }

    public RobotProfile profile() {
        return profile;
    }

    public ActionSpace space() {
        return space;
    }

    /** Whether the names and units are those of {@link RobotProfile#lerobot}. */
    public boolean isLeRobots() {
        return lerobot.isPresent();
    }

    /** Those that the state holds. */
    public List<String> joints() {
        return joints;
    }

    /** One of them that the robot does not report. */
    public Optional<String> jointMissingFrom(RobotState measured) {
        return joints.stream()
                .filter(joint -> !measured.joints().containsKey(joint))
                .findFirst();
    }

    /** Each group's parts, in order. */
    public Map<String, List<String>> stateGroups() {
        return Collections.unmodifiableMap(stateGroups);
    }

    public Map<String, List<String>> actionGroups() {
        return Collections.unmodifiableMap(actionGroups);
    }

    public List<String> stateNames() {
        return lerobot.map(LeRobotNames::names).orElseGet(() -> names(stateGroups));
    }

    public List<String> actionNames() {
        return lerobot.map(LeRobotNames::names).orElseGet(() -> names(actionGroups));
    }

    static List<String> names(Map<String, List<String>> groups) {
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

    /** The action of a setpoint that has every part. The base's position is as seen from {@code origin}. */
    public Map<String, float[]> encode(Setpoint setpoint, Pose2d origin) {
        return select(own.encode(setpoint, origin), actionGroups);
    }

    Map<String, float[]> encode(Setpoint measured, Pose2d origin, Map<String, Double> jointValues) {
        Map<String, double[]> groups = own.encode(measured, origin);
        groups.put(
                JOINTS,
                joints.stream()
                        .mapToDouble(joint -> jointValues.getOrDefault(joint, 0.0))
                        .toArray());
        return select(groups, stateGroups);
    }

    /** The setpoint of any of the action's groups. Without an origin the base's position is left out. */
    public Setpoint decode(Map<String, float[]> groups, Optional<Pose2d> origin) throws BadMessageException {
        if (lerobot.isEmpty()) {
            return own.decode(groups, origin);
        }
        OwnGroups.check(groups, actionGroups);
        List<String> names = groups.keySet().stream()
                .flatMap(group -> requireNonNull(actionGroups.get(group)).stream())
                .toList();
        return decode(names, List.of(flatten(groups))).get(0);
    }

    /** Stored actions, whose numbers may come in any order, and need not have every group. */
    public List<Setpoint> decode(List<String> names, List<float[]> rows) throws BadMessageException {
        if (lerobot.isEmpty()) {
            return own.decode(names, rows);
        }
        LeRobotNames theirs = lerobot.get();
        own.requireKnown(names, theirs.names());
        return own.decode(
                theirs.ownNames(names),
                rows.stream().map(row -> theirs.toOwn(names, row)).toList());
    }

    /** Of decoded steps, with each endless joint taking the short way from one to the next. */
    public Trajectory trajectory(double period, List<Setpoint> decoded) {
        List<Setpoint> steps = new ArrayList<>();
        for (Setpoint step : decoded) {
            Setpoint before = steps.isEmpty() ? step : steps.get(steps.size() - 1);
            Map<Side, List<Double>> turned = new EnumMap<>(Side.class);
            step.joints().forEach((side, values) -> turned.put(side, nearestTurns(side, values, before.joints(side))));
            steps.add(step.withJoints(turned));
        }
        return new Trajectory(period, List.copyOf(steps));
    }

    /** The values, with each endless joint in the turn that is nearest to {@code near}, if that has any. */
    List<Double> nearestTurns(Side side, List<Double> values, List<Double> near) {
        List<Joint> moving = profile.arm(side).chain().movingJoints();
        return near.isEmpty()
                ? values
                : IntStream.range(0, values.size())
                        .mapToObj(i -> moving.get(i).nearestTurn(values.get(i), near.get(i)))
                        .toList();
    }

    private Map<String, float[]> select(Map<String, double[]> ownGroups, Map<String, List<String>> wanted) {
        Map<String, double[]> all = lerobot.map(names -> names.fromOwn(ownGroups, own.actionGroups()))
                .orElse(ownGroups);
        Map<String, float[]> groups = new LinkedHashMap<>();
        wanted.keySet().forEach(group -> groups.put(group, floats(requireNonNull(all.get(group)))));
        return groups;
    }

    public static float[] floats(double... values) {
        float[] floats = new float[values.length];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = (float) values[i];
        }
        return floats;
    }
}

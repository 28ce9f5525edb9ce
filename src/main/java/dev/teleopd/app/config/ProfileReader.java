package dev.teleopd.app.config;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.Limits;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Box;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import dev.teleopd.support.ConfigValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Reads a robot profile and its URDF. */
public final class ProfileReader {
    private static final double MAX_METRES_OR_RADIANS = 10;

    private final KinematicTree tree;

    private ProfileReader(KinematicTree tree) {
        this.tree = tree;
    }

    /** By a built-in name or by a path. */
    public static RobotProfile read(String nameOrPath) {
        return read(ConfigValue.scalar("the profile", nameOrPath), Map.of());
    }

    /** The file, with what it extends and mounts filled in. */
    static ConfigValue load(ConfigValue nameOrPath) {
        return MountedArm.expand(ProfileFile.read(nameOrPath));
    }

    /** {@code defaultCameras} are for a profile that mounts none. */
    static RobotProfile read(ConfigValue nameOrPath, Map<String, String> defaultCameras) {
        ConfigValue root = load(nameOrPath);
        KinematicTree tree = ProfileFile.urdf(root);
        for (Side side : Side.values()) {
            ConfigValue arm = root.get("arms").get(side.key());
            tree = MountedArm.isMounted(arm) ? MountedArm.mount(arm, tree) : tree;
        }
        return new ProfileReader(tree).profile(root, defaultCameras);
    }

    private RobotProfile profile(ConfigValue root, Map<String, String> defaultCameras) {
        Map<Side, ArmProfile> arms = new EnumMap<>(Side.class);
        ConfigValue armsValue = root.get("arms").withKeys("left", "right");
        for (Side side : Side.values()) {
            armsValue
                    .get(side.key())
                    .optional()
                    .ifPresent(arm -> arms.put(side, arm(arm, root.get("lift").isSet())));
        }
        if (arms.isEmpty()) {
            throw armsValue.error("is missing; describe a left arm, a right arm or both");
        }
        Map<String, String> cameras = new LinkedHashMap<>();
        root.get("cameras").asMap().forEach((name, link) -> cameras.put(name, link(link)));
        ConfigValue position = root.get("sim_position");
        ConfigValue commands = root.get("commands");
        if (commands.isSet() && !Set.of("poses", "joints").contains(commands.lowerCase())) {
            throw commands.mustBe("poses or joints");
        }
        Optional<RobotProfile.HeadProfile> head = root.get("head").optional().map(this::head);
        Optional<RobotProfile.BaseProfile> base = root.get("base").optional().map(ProfileReader::base);
        return new RobotProfile(
                root.get("name").asText(),
                tree,
                Collections.unmodifiableMap(arms),
                commands.lowerCase().equals("joints"),
                root.get("lift").optional().map(ProfileReader::lift),
                head,
                base,
                limits(root.get("limits")),
                cameras.isEmpty() ? defaultCameras : Collections.unmodifiableMap(cameras),
                position.isSet() ? Vec3.of(position.asNumbers(3, 3), 0) : Vec3.ZERO,
                root.get("lerobot").optional().map(new LeRobotReader(tree, arms.values(), head, base)::read));
    }

    private static RobotProfile.BaseProfile base(ConfigValue base) {
        base.withKeys("linear_speed", "lateral_speed", "angular_speed");
        return new RobotProfile.BaseProfile(
                base.get("linear_speed").asNumber(0.01, 5),
                base.get("lateral_speed").asNumberOr(0, 0, 5),
                base.get("angular_speed").asNumber(0.01, 10));
    }

    private ArmProfile arm(ConfigValue arm, boolean hasLift) {
        List<String> keys = new ArrayList<>(
                List.of("tool", "hand_link", "lift_joint", "home", "workspace", "gripper", "leader_kind"));
        keys.addAll(MountedArm.isMounted(arm) ? MountedArm.KEYS : List.of("profile"));
        arm.withKeys(keys);
        String tool = link(arm.get("tool"));
        Chain chain = tree.chainTo(tool);
        List<String> joints = chain.movingJoints().stream().map(Joint::name).toList();
        if (joints.isEmpty()) {
            throw arm.get("tool").error("is fixed to the base; name the link at the arm's end");
        }
        for (Joint joint : chain.movingJoints()) {
            if (joint.mimic() != null) {
                throw arm.get("tool")
                        .error("lies beyond the mimic joint " + joint.name()
                                + "; name a link before it, such as the gripper's palm");
            }
        }
        ConfigValue liftJoint = arm.get("lift_joint");
        if (liftJoint.isSet() && !hasLift) {
            throw liftJoint.error("is given, but the profile has no section lift; add that, or remove this");
        }
        ConfigValue home = arm.get("home").withKeys("ready", "tucked");
        Box workspace = box(arm.get("workspace")).placedAt(MountedArm.pose(arm));
        return new ArmProfile(
                chain,
                hasLift
                        ? OptionalInt.of(
                                joints.indexOf(liftJoint.asOneOf(joints, "moving joint between the base and the tool")))
                        : OptionalInt.empty(),
                Map.of(
                        Posture.READY,
                        home(home.get("ready"), chain, workspace),
                        Posture.TUCKED,
                        home(home.get("tucked").or(home.get("ready")), chain, workspace)),
                workspace,
                toolFrom(arm.get("hand_link"), tool).rotation(),
                gripper(arm.get("gripper"), tool),
                arm.get("leader_kind").optional().map(ConfigValue::lowerCase));
    }

    private ArmProfile.GripperProfile gripper(ConfigValue gripper, String tool) {
        gripper.withKeys("open", "joint", "joint_closed", "joint_open", "grasp_link");
        double open = gripper.get("open").asNumber(0.001, 1);
        double jointClosed = gripper.get("joint_closed").asNumberOr(0, -MAX_METRES_OR_RADIANS, MAX_METRES_OR_RADIANS);
        double jointOpen = gripper.get("joint_open").asNumberOr(open, -MAX_METRES_OR_RADIANS, MAX_METRES_OR_RADIANS);
        if (jointOpen == jointClosed) {
            throw gripper.get("joint_open").error("must differ from joint_closed");
        }
        return new ArmProfile.GripperProfile(
                joint(gripper.get("joint")),
                open,
                jointClosed,
                jointOpen,
                toolFrom(gripper.get("grasp_link"), tool).position());
    }

    /** A link's pose in the tool's frame; without a link, the tool's own. */
    private Pose toolFrom(ConfigValue link, String tool) {
        Map<String, Pose> atZero = tree.linkPoses(Map.of());
        return requireNonNull(atZero.get(tool))
                .inverse()
                .times(requireNonNull(atZero.get(link.optional().map(this::link).orElse(tool))));
    }

    private static List<Double> home(ConfigValue home, Chain chain, Box workspace) {
        List<Joint> joints = chain.movingJoints();
        List<ConfigValue> items = home.asList(joints.size(), "joint values");
        double[] values = new double[joints.size()];
        for (int i = 0; i < values.length; i++) {
            Range range = joints.get(i).range();
            values[i] = items.get(i)
                    .asNumber(
                            /* min= */ Math.max(-MAX_METRES_OR_RADIANS, range.min()),
                            /* max= */ Math.min(MAX_METRES_OR_RADIANS, range.max()));
        }
        if (!workspace.contains(chain.forward(values).position())) {
            throw home.error("puts the tool outside the workspace; change one of them");
        }
        return Arrays.stream(values).boxed().toList();
    }

    private static Box box(ConfigValue box) {
        Vec3 min = Vec3.of(box.withKeys("min", "max").get("min").asNumbers(3, MAX_METRES_OR_RADIANS), 0);
        Vec3 max = Vec3.of(box.get("max").asNumbers(3, MAX_METRES_OR_RADIANS), 0);
        if (min.x() >= max.x() || min.y() >= max.y() || min.z() >= max.z()) {
            throw box.get("max").error("must be above min in x, y and z");
        }
        return new Box(new Range(min.x(), max.x()), new Range(min.y(), max.y()), new Range(min.z(), max.z()));
    }

    private static RobotProfile.LiftProfile lift(ConfigValue lift) {
        double min = lift.withKeys("min", "max", "start", "speed")
                .get("min")
                .asNumber(-MAX_METRES_OR_RADIANS, MAX_METRES_OR_RADIANS);
        double max = lift.get("max").asNumber(min, MAX_METRES_OR_RADIANS);
        return new RobotProfile.LiftProfile(
                new Range(min, max),
                lift.get("start").asNumber(min, max),
                lift.get("speed").asNumber(0, 2));
    }

    private RobotProfile.HeadProfile head(ConfigValue head) {
        head.withKeys("pan_joint", "tilt_joint", "tilt_at_zero_lift", "tilt_per_lift", "tilt_ahead");
        return new RobotProfile.HeadProfile(
                joint(head.get("pan_joint")),
                joint(head.get("tilt_joint")),
                head.get("tilt_at_zero_lift").asNumber(-3.2, 3.2),
                head.get("tilt_per_lift").asNumberOr(0, -10, 10),
                head.get("tilt_ahead").asNumber(-3.2, 3.2));
    }

    private static Limits limits(ConfigValue limits) {
        limits.withKeys(
                "speed",
                "turn_speed",
                "homing_speed",
                "lead",
                "turn_lead",
                "input_timeout",
                "handle_timeout",
                "operator_timeout",
                "robot_timeout",
                "control_timeout",
                "homing_timeout");
        Limits defaults = Limits.DEFAULT;
        return new Limits(
                limits.get("speed").asNumberOr(defaults.speed(), 0.01, 5),
                limits.get("turn_speed").asNumberOr(defaults.turnSpeed(), 0.05, 20),
                limits.get("homing_speed").asNumberOr(defaults.homingSpeed(), 0.01, 5),
                limits.get("lead").asNumberOr(defaults.lead(), 0.01, 1),
                limits.get("turn_lead").asNumberOr(defaults.turnLead(), 0.05, 3),
                limits.get("input_timeout").asNumberOr(defaults.inputTimeout(), 0.05, 2),
                limits.get("handle_timeout").asNumberOr(defaults.handleTimeout(), 0.05, 2),
                limits.get("operator_timeout").asNumberOr(defaults.operatorTimeout(), 0.2, 10),
                limits.get("robot_timeout").asNumberOr(defaults.robotTimeout(), 0.05, 2.5),
                limits.get("control_timeout").asNumberOr(defaults.controlTimeout(), 0.05, 2),
                limits.get("homing_timeout").asNumberOr(defaults.homingTimeout(), 1, 300));
    }

    private String link(ConfigValue value) {
        return value.asOneOf(tree.links(), "link of the URDF");
    }

    private String joint(ConfigValue value) {
        return value.asOneOf(tree.joints().stream().map(Joint::name).toList(), "joint of the URDF");
    }
}

package dev.teleopd.hardware.driver.ros;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.robot.Side;
import dev.teleopd.support.ConfigValue;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the section {@code ros} of a robot profile. */
final class RosProfileReader {
    private static final List<RosMessageType> JOINT_MESSAGE_TYPES = List.of(
            RosMessageType.JOINT_TRAJECTORY,
            RosMessageType.JOINT_STATE,
            RosMessageType.FLOAT64_MULTI_ARRAY,
            RosMessageType.JOINT_COMMAND);
    private static final double DEFAULT_RATE_HZ = 50;
    private static final double DEFAULT_BASE_RATE_HZ = 10;
    private static final double DEFAULT_TRAJECTORY_SECONDS = 0.1;

    /** A topic's first use, and its kind if that lets others share it. */
    private record TopicUse(ConfigValue where, Optional<RosMessageType> shareable) {}

    private final RobotProfile profile;
    private final Map<String, TopicUse> uses = new HashMap<>();

    private RosProfileReader(RobotProfile profile) {
        this.profile = profile;
    }

    static RosProfile read(ConfigValue file, RobotProfile profile) {
        ConfigValue ros = file.get("ros");
        if (!ros.isSet()) {
            throw ros.error(
                    "is missing; a robot on rosbridge needs this section of its profile, as in robots/astra.yaml");
        }
        return new RosProfileReader(profile).robot(ros, file.get("arms"));
    }

    /** With its leading slash. rosbridge would refuse a wrong name only in its own log. */
    static String topicName(ConfigValue source, String text) {
        if (!text.matches("(/?[A-Za-z_]\\w{0,99})(/[A-Za-z_]\\w{0,99}){0,20}")) {
            throw source.mustBe("a ROS topic, such as /left/goal_pose: letters, digits and _ between slashes");
        }
        return text.startsWith("/") ? text : "/" + text;
    }

    /** {@code shapes} is the profile's own section {@code arms}. */
    private RosProfile robot(ConfigValue ros, ConfigValue shapes) {
        ros.withKeys(
                "base_frame",
                "rate",
                "arms",
                "head",
                "base",
                "reset",
                "done",
                "tf",
                "joint_states",
                "controller_state",
                "odometry",
                "errors",
                "cameras");
        Map<Side, RosProfile.Arm> arms = new EnumMap<>(Side.class);
        ros.get("arms").withKeys("left", "right");
        for (Side side : Side.values()) {
            ConfigValue tool = shapes.get(side.key()).get("tool");
            part(ros.get("arms").get(side.key()), profile.arms().containsKey(side))
                    .ifPresent(arm -> arms.put(side, arm(arm, profile.arm(side), tool.asText())));
        }
        Map<String, String> errors = new LinkedHashMap<>();
        ros.get("errors").asMap().forEach((label, topic) -> errors.put(topic(topic), label));
        Map<String, String> cameras = new LinkedHashMap<>();
        ros.get("cameras").asMap().forEach((name, topic) -> cameras.put(name, topicName(topic, topic.asText())));
        return new RosProfile(
                frame(ros.get("base_frame"), profile.tree().root()),
                ros.get("rate").asNumberOr(DEFAULT_RATE_HZ, 10, 200),
                arms,
                unlessNone(part(ros.get("head"), profile.head().isPresent())).map(this::head),
                unlessNone(part(ros.get("base"), profile.base().isPresent())).map(this::base),
                ros.get("reset").optional().map(this::topic),
                ros.get("done").optional().map(this::topic),
                ros.get("tf").optional().map(this::tf),
                topic(ros.get("joint_states")),
                controllerStates(ros, arms.values()),
                ros.get("odometry").optional().map(this::topic),
                errors,
                cameras);
    }

    private RosProfile.Arm arm(ConfigValue arm, ArmProfile shape, String toolLink) {
        if (profile.takesJoints()) {
            refuse(arm.get("goal"), "but the profile says commands: joints; give joints instead");
            arm.withKeys("joints", "gripper");
        } else {
            refuse(arm.get("joints"), "but the profile does not say commands: joints; add that, or give goal instead");
            arm.withKeys("goal", "inactive_goal", "camera_pose", "tool_frame", "gripper");
        }
        List<String> joints =
                shape.chain().movingJoints().stream().map(Joint::name).toList();
        return new RosProfile.Arm(
                frame(arm.get("tool_frame"), toolLink),
                profile.takesJoints() ? Optional.empty() : Optional.of(topic(arm.get("goal"))),
                arm.get("inactive_goal").optional().map(this::topic),
                arm.get("camera_pose").optional().map(this::topic),
                profile.takesJoints() ? Optional.of(joints(arm.get("joints"), joints)) : Optional.empty(),
                unlessNone(part(arm.get("gripper"), true))
                        .map(gripper -> joints(gripper, List.of(shape.gripper().joint()))));
    }

    private RosProfile.JointTopic head(ConfigValue head) {
        RobotProfile.HeadProfile joints = profile.head().orElseThrow();
        return joints(head, List.of(joints.panJoint(), joints.tiltJoint()));
    }

    private RosProfile.Base base(ConfigValue base) {
        base.withKeys("topic", "type", "rate");
        return new RosProfile.Base(
                topic(base.get("topic")),
                kind(base.get("type"), List.of(RosMessageType.TWIST, RosMessageType.TWIST_STAMPED)),
                base.get("rate").asNumberOr(DEFAULT_BASE_RATE_HZ, 5, 50));
    }

    /** One topic, a list, or none. By default they are those of the arms' and the grippers' trajectory controllers. */
    private List<String> controllerStates(ConfigValue ros, Collection<RosProfile.Arm> arms) {
        ConfigValue topics = ros.get("controller_state");
        if (topics.lowerCase().equals("none")) {
            return List.of();
        }
        if (topics.isSet()) {
            if (ros.get("tf").isSet()) {
                refuse(
                        topics,
                        "but targets by the URDF cannot be compared with poses from TF; remove it, or remove tf");
            }
            return (topics.text() == null ? topics.asList() : List.of(topics))
                    .stream().map(this::topic).toList();
        }
        return arms.stream()
                .flatMap(RosProfile.Arm::jointTopics)
                .flatMap(joints -> joints.controller().stream())
                .map(node -> node + "/controller_state")
                .toList();
    }

    private RosProfile.Tf tf(ConfigValue tf) {
        if (profile.takesJoints()) {
            refuse(tf, "but with commands: joints the poses come from the joints; remove it");
        }
        tf.withKeys("moving", "fixed", "fixed_by_urdf");
        Map<String, Joint> fixed = profile.tree().joints().stream()
                .filter(joint -> joint.kind() == Joint.Kind.FIXED)
                .collect(Collectors.toMap(Joint::name, joint -> joint));
        return new RosProfile.Tf(
                topic(tf.get("moving")),
                topic(tf.get("fixed")),
                tf.get("fixed_by_urdf").optional().map(ConfigValue::asList).orElse(List.of()).stream()
                        .map(name -> requireNonNull(fixed.get(name.asOneOf(fixed.keySet(), "fixed joint of the URDF"))))
                        .toList());
    }

    /** The names come from the URDF, so no typo here can reach a driver that asserts on them. */
    private RosProfile.JointTopic joints(ConfigValue command, List<String> names) {
        command.withKeys("topic", "type", "order", "seconds");
        RosMessageType kind = kind(command.get("type"), JOINT_MESSAGE_TYPES);
        ConfigValue order = command.get("order");
        List<String> ordered = names;
        if (order.isSet() || (kind == RosMessageType.FLOAT64_MULTI_ARRAY && names.size() > 1)) {
            String wanted = "joints, in the controller's order: " + String.join(", ", names);
            ordered = order.asList(names.size(), wanted).stream()
                    .map(name -> name.asOneOf(names, "joint of this part"))
                    .toList();
            if (Set.copyOf(ordered).size() < names.size()) {
                throw order.error("names a joint twice; give each of " + String.join(", ", names) + " once");
            }
        }
        if (kind != RosMessageType.JOINT_TRAJECTORY) {
            refuse(command.get("seconds"), "but only a JointTrajectory has a time; remove it");
        }
        // A trajectory or an array replaces the one before it, whichever joints that was for.
        boolean shareable = kind == RosMessageType.JOINT_STATE || kind == RosMessageType.JOINT_COMMAND;
        return new RosProfile.JointTopic(
                topic(command.get("topic"), shareable ? Optional.of(kind) : Optional.empty()),
                kind,
                ordered,
                command.get("seconds").asNumberOr(DEFAULT_TRAJECTORY_SECONDS, 0.001, 1));
    }

    private String topic(ConfigValue value) {
        return topic(value, Optional.empty());
    }

    private String topic(ConfigValue value, Optional<RosMessageType> shareable) {
        String name = topicName(value, value.text() == null ? "" : value.text().strip());
        TopicUse earlier = uses.putIfAbsent(name, new TopicUse(value, shareable));
        if (earlier != null && (shareable.isEmpty() || !earlier.shareable().equals(shareable))) {
            throw value.error("is " + name + ", and so is " + earlier.where().path() + "; give each its own topic");
        }
        return name;
    }

    /** A part that the operator can command must have a topic, or its commands would vanish. */
    private static Optional<ConfigValue> part(ConfigValue value, boolean exists) {
        if (exists && !value.isSet()) {
            throw value.error("is missing, but the profile has this part; give its topic");
        }
        if (!exists) {
            refuse(value, "but the profile has no such part; remove it");
        }
        return value.optional();
    }

    private static Optional<ConfigValue> unlessNone(Optional<ConfigValue> part) {
        return part.filter(value -> !value.lowerCase().equals("none"));
    }

    private static void refuse(ConfigValue value, String why) {
        if (value.isSet()) {
            throw value.error("is given, " + why);
        }
    }

    private static RosMessageType kind(ConfigValue value, List<RosMessageType> choices) {
        return choices.stream()
                .filter(kind -> kind.isNamed(value.lowerCase()))
                .findAny()
                .orElseThrow(() -> value.mustBe("one of "
                        + choices.stream().map(RosMessageType::shortName).collect(Collectors.joining(", "))));
    }

    private static String frame(ConfigValue value, String fallback) {
        return value.isSet() ? value.asText().replaceFirst("^/", "") : fallback;
    }
}

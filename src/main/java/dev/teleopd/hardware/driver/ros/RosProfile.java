package dev.teleopd.hardware.driver.ros;

import dev.teleopd.geometry.Joint;
import dev.teleopd.robot.Side;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A robot's topics, frames and message kinds. {@code docs/integrating.md} explains each value.
 *
 * @param rate the most messages a second on each topic of the arms and the head
 * @param controllerStates the topics on which trajectory controllers tell their targets
 * @param errors for each topic of error texts, the label that the operator sees
 * @param cameras for each camera name, the topic that the source {@code auto} stands for
 */
public record RosProfile(
        String baseFrame,
        double rate,
        Map<Side, Arm> arms,
        Optional<JointTopic> head,
        Optional<Base> base,
        Optional<String> reset,
        Optional<String> done,
        Optional<Tf> tf,
        String jointStates,
        List<String> controllerStates,
        Optional<String> odometry,
        Map<String, String> errors,
        Map<String, String> cameras) {

    /** An arm has {@code goal} if it takes poses, and {@code joints} if it takes joint targets. */
    public record Arm(
            String toolFrame,
            Optional<String> goal,
            Optional<String> inactiveGoal,
            Optional<String> cameraPose,
            Optional<JointTopic> joints,
            Optional<JointTopic> gripper) {
        public Stream<JointTopic> jointTopics() {
            return Stream.concat(joints.stream(), gripper.stream());
        }
    }

    /**
     * A topic of joint positions.
     *
     * @param names in the order in which they are sent
     * @param seconds the time that a trajectory has to reach its one point
     */
    public record JointTopic(String topic, RosMessageType kind, List<String> names, double seconds) {
        private static final String TRAJECTORY_TOPIC = "/joint_trajectory";

        /** The node of the trajectory controller that listens here. A topic that was remapped does not tell it. */
        public Optional<String> controller() {
            return kind == RosMessageType.JOINT_TRAJECTORY
                            && topic.lastIndexOf('/') > 0
                            && topic.endsWith(TRAJECTORY_TOPIC)
                    ? Optional.of(topic.substring(0, topic.length() - TRAJECTORY_TOPIC.length()))
                    : Optional.empty();
        }
    }

    /** While the base moves, {@code rate} messages a second go out: no more and no fewer. */
    public record Base(String topic, RosMessageType kind, double rate) {}

    /** The joints of {@code fixedByUrdf} count as the URDF has them, whatever TF says. */
    public record Tf(String moving, String fixed, List<Joint> fixedByUrdf) {}

    Stream<JointTopic> jointTopics() {
        return Stream.concat(arms.values().stream().flatMap(Arm::jointTopics), head.stream());
    }

    /** The type of each topic on which commands go out. */
    Map<String, RosMessageType> commandTopics() {
        Map<String, RosMessageType> topics = new LinkedHashMap<>();
        for (Arm arm : arms.values()) {
            Stream.of(arm.goal(), arm.inactiveGoal(), arm.cameraPose())
                    .flatMap(Optional::stream)
                    .forEach(topic -> topics.put(topic, RosMessageType.POSE_STAMPED));
        }
        jointTopics().forEach(joints -> topics.put(joints.topic(), joints.kind()));
        base.ifPresent(wheels -> topics.put(wheels.topic(), wheels.kind()));
        Stream.of(reset, done).flatMap(Optional::stream).forEach(topic -> topics.put(topic, RosMessageType.BOOL));
        return topics;
    }
}

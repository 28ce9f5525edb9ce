package dev.teleopd.server.protocol;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Status;
import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.PoseJson;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Json;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** What the daemon sends on the {@code state} channel. Not thread-safe. */
public final class StateMessage {
    private static final double REACHED_METRES = 0.01;
    private static final double REACHED_RADIANS = 0.1;

    private final RobotProfile profile;
    private final BiConsumer<Status, ObjectNode> further;
    /** A robot need only report its tools, and then the joints that the page draws are solved for, each time from the last. */
    private final Map<Side, double[]> joints = new EnumMap<>(Side.class);

    /** {@code further} adds what control does not know. */
    public StateMessage(RobotProfile profile, BiConsumer<Status, ObjectNode> further) {
        this.further = further;
        this.profile = profile;
        profile.arms().forEach((side, arm) -> joints.put(side, arm.homeJoints(Posture.READY, profile.startLift())));
    }

    public ObjectNode write(Status status) {
        ObjectNode message = Json.object()
                .put("mode", name(status.mode()))
                .put("precision", name(status.precision()))
                .put("emergencyStop", status.emergencyStop())
                .put("stopReason", status.stopReason().orElse(null))
                .put("robotProblem", status.robotProblem().orElse(null))
                .put("blind", status.operatorBlind())
                .put("lift", status.lift());
        RobotCommand.Base base = status.sent().base().orElse(RobotCommand.Base.ZERO);
        message.putObject("base").put("linear", base.linear()).put("angular", base.angular());
        ObjectNode values = message.putObject("joints");
        profile.head()
                .ifPresent(head -> status.sent()
                        .head()
                        .ifPresent(aim -> values.put(head.panJoint(), aim.pan()).put(head.tiltJoint(), aim.tilt())));
        ObjectNode arms = message.putObject("arms");
        status.arms().forEach((side, arm) -> arms.set(side.key(), arm(side, arm, status.measured(), values)));
        ObjectNode hands = message.putObject("hands");
        status.hands().forEach((side, pose) -> hands.set(side.key(), PoseJson.write(pose)));
        further.accept(status, message);
        return message;
    }

    private ObjectNode arm(Side side, Status.ArmStatus arm, RobotState measured, ObjectNode jointValues) {
        Chain chain = profile.arm(side).chain();
        double[] before = requireNonNull(joints.get(side));
        double[] solved = chain.valuesIn(measured.joints())
                .or(() -> arm.measured().map(pose -> chain.inverse(pose, before)))
                .orElse(before);
        joints.put(side, solved);
        chain.named(solved).forEach((name, value) -> jointValues.put(name, value.floatValue()));
        ArmProfile.GripperProfile gripper = profile.arm(side).gripper();
        jointValues.put(gripper.joint(), (float) gripper.jointAt(arm.gripper() * gripper.open()));
        Optional<Pose> goal = arm.goal().map(ArmGoal::baseFromTool);
        boolean outOfReach = goal.filter(
                        pose -> !chain.reaches(chain.inverse(pose, solved), pose, REACHED_METRES, REACHED_RADIANS))
                .isPresent();
        ObjectNode node = Json.object()
                .put("activity", outOfReach ? "out_of_reach" : name(arm.activity()))
                .put("gripper", arm.gripper())
                .put("lock", name(arm.lock()))
                .put("gripperKept", arm.gripperKept());
        node.set("pose", arm.measured().map(PoseJson::write).orElse(null));
        node.set("goal", goal.map(PoseJson::write).orElse(null));
        node.set(
                "webcam",
                arm.goal().flatMap(ArmGoal::baseFromCamera).map(PoseJson::write).orElse(null));
        return node;
    }

    private static String name(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}

package dev.teleopd.server.protocol;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.StdDelegatingSerializer;
import com.fasterxml.jackson.databind.util.StdConverter;
import dev.teleopd.control.MotionPlayer;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Status;
import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.PoseJson;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.hardware.driver.Servos;
import dev.teleopd.hardware.driver.feetech.LeaderArms;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.learning.recording.Recorder;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Json;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the {@link StateMessage}. Not thread-safe. */
public final class StateWriter {
    private static final double REACHED_METRES = 0.01;
    private static final double REACHED_RADIANS = 0.1;
    private static final int PREVIEW_STEPS = 8;
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
            .addModule(new SimpleModule()
                    .addSerializer(Pose.class, new StdDelegatingSerializer(new StdConverter<Pose, Object>() {
                        @Override
                        public Object convert(Pose pose) {
                            return PoseJson.write(pose);
                        }
                    }))
                    .addSerializer(Optional.class, new StdDelegatingSerializer(new StdConverter<Optional<?>, Object>() {
                        @Override
                        public @Nullable Object convert(Optional<?> value) {
                            return value.orElse(null);
                        }
                    })))
            .build();

    /** What control does not know. There is an {@code inferenceSeconds} if there is a policy. */
    public record Learning(
            Task task,
            List<String> motions,
            Optional<Double> clipSeconds,
            Optional<Recorder.State> recording,
            Optional<Double> inferenceSeconds) {}

    /** The servos of a robot whose driver has them, and the leaders on the daemon's host. */
    public record UsbArms(Optional<Servos.State> servos, List<LeaderArms.State> leaders) {}

    private final RobotProfile profile;
    private final Supplier<UsbArms> usbArms;
    private final Supplier<Learning> learning;
    /** A robot need only report its tools, and then the joints that the page draws are solved for, each time from the last. */
    private final Map<Side, double[]> solved = new EnumMap<>(Side.class);

    public StateWriter(RobotProfile profile, Supplier<Learning> learning, Supplier<UsbArms> usbArms) {
        this.usbArms = usbArms;
        this.learning = learning;
        this.profile = profile;
        profile.arms().forEach((side, arm) -> solved.put(side, arm.homeJoints(Posture.READY, profile.startLift())));
    }

    /** The JSON for each reader, whose messages differ only in the seat. */
    public Function<StateMessage.Seat, String> write(Status status, List<Camera.Health> cameras) {
        Learning now = learning.get();
        UsbArms usb = usbArms.get();
        Map<String, Double> joints = new LinkedHashMap<>();
        profile.head()
                .ifPresent(head -> status.sent().head().ifPresent(aim -> {
                    joints.put(head.panJoint(), aim.pan());
                    joints.put(head.tiltJoint(), aim.tilt());
                }));
        Map<Side, StateMessage.Arm> arms = new EnumMap<>(Side.class);
        status.arms().forEach((side, arm) -> arms.put(side, arm(side, arm, status.measured(), joints)));
        MotionPlayer.State motion = status.motion();
        RobotCommand.Base base = status.sent().base().orElse(RobotCommand.Base.ZERO);
        return seat -> Json.rounded(MAPPER.valueToTree(new StateMessage(
                        status.mode(),
                        status.precision(),
                        status.emergencyStop(),
                        status.stopReason(),
                        status.robotProblem(),
                        status.operatorBlind(),
                        now.task(),
                        now.recording().orElse(null),
                        now.inferenceSeconds()
                                .map(seconds -> policy(status.policy(), seconds))
                                .orElse(null),
                        new StateMessage.Motions(
                                now.motions(), motion.playing(), motion.progress(), motion.next(), now.clipSeconds()),
                        status.lift(),
                        new StateMessage.Base(
                                base.linear(), base.angular(), profile.movesSideways() ? base.lateral() : null),
                        arms,
                        usb.servos().orElse(null),
                        usb.leaders(),
                        cameras.stream()
                                .map(one -> new StateMessage.Camera(one.name(), Math.round(one.fps()), one.problem()))
                                .toList(),
                        joints,
                        seat,
                        status.hands())))
                .toString();
    }

    /** Adds the arm's joints to {@code joints}. */
    private StateMessage.Arm arm(Side side, Status.ArmStatus arm, RobotState measured, Map<String, Double> joints) {
        Chain chain = profile.arm(side).chain();
        double[] before = requireNonNull(solved.get(side));
        double[] values = chain.valuesIn(measured.joints())
                .or(() -> arm.measured().map(pose -> chain.inverse(pose, before)))
                .orElse(before);
        solved.put(side, values);
        joints.putAll(chain.named(values));
        ArmProfile.GripperProfile gripper = profile.arm(side).gripper();
        joints.put(gripper.joint(), gripper.jointAt(arm.gripper() * gripper.open()));
        Optional<Pose> goal = arm.goal().map(ArmGoal::baseFromTool);
        boolean outOfReach = goal.filter(
                        pose -> !chain.reaches(chain.inverse(pose, values), pose, REACHED_METRES, REACHED_RADIANS))
                .isPresent();
        return new StateMessage.Arm(
                outOfReach
                        ? StateMessage.Activity.OUT_OF_REACH
                        : StateMessage.Activity.valueOf(arm.activity().name()),
                arm.gripper(),
                arm.lock(),
                arm.gripperKept(),
                arm.measured(),
                goal,
                arm.goal().flatMap(ArmGoal::baseFromCamera));
    }

    private static StateMessage.Policy policy(PolicyRun.State run, double inferenceSeconds) {
        Map<Side, List<Pose>> preview = new EnumMap<>(Side.class);
        List<Setpoint> steps = run.preview();
        for (int i = 0; i < PREVIEW_STEPS && !steps.isEmpty(); i++) {
            steps.get(i * (steps.size() - 1) / (PREVIEW_STEPS - 1))
                    .tools()
                    .forEach((side, pose) -> preview.computeIfAbsent(side, any -> new ArrayList<>())
                            .add(pose));
        }
        return new StateMessage.Policy(
                run.stage(), run.problem(), run.previewing(), inferenceSeconds, run.buffered(), preview);
    }
}

package dev.teleopd.server.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.teleopd.control.Mode;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Precision;
import dev.teleopd.control.Status;
import dev.teleopd.geometry.Pose;
import dev.teleopd.hardware.driver.Servos;
import dev.teleopd.hardware.driver.feetech.LeaderArms;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.learning.recording.Recorder;
import dev.teleopd.robot.Side;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The message of the {@code state} channel. The components' names are the JSON's keys; an empty optional is null, and a
 * null is left out. A test holds {@code State} in {@code static/src/protocol.ts} to it.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StateMessage(
        Mode mode,
        Precision precision,
        boolean emergencyStop,
        Optional<String> stopReason,
        Optional<String> robotProblem,
        boolean blind,
        Task task,
        Recorder.@Nullable State recording,
        @Nullable Policy policy,
        Motions motions,
        double lift,
        Base base,
        Map<Side, Arm> arms,
        Servos.@Nullable State servos,
        List<LeaderArms.State> leaders,
        List<Camera> cameras,
        Map<String, Double> joints,
        Seat seat,
        Map<Side, Pose> hands) {

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Base(double linear, double angular, @Nullable Double lateral) {}

    record Arm(
            Activity activity,
            double gripper,
            Status.Lock lock,
            boolean gripperKept,
            Optional<Pose> pose,
            Optional<Pose> goal,
            Optional<Pose> webcam) {}

    enum Activity {
        HOLDING,
        FOLLOWING,
        CLOSING_GAP,
        AT_LIMIT,
        OUT_OF_REACH
    }

    record Policy(
            PolicyRun.Stage stage,
            Optional<String> problem,
            boolean previewing,
            double inference,
            double buffered,
            Map<Side, List<Pose>> preview) {}

    record Motions(
            List<String> names,
            Optional<String> playing,
            double progress,
            Optional<String> next,
            Optional<Double> clipSeconds) {}

    record Camera(String name, long fps, Optional<String> problem) {}

    /** As one reader sees it. */
    public record Seat(Party operator, Party asker, int viewers) {}

    /** Who has the seat, or has asked for it. */
    public enum Party {
        YOU,
        OTHER,
        NOBODY
    }
}

package dev.teleopd.testing;

import dev.teleopd.control.Mode;
import dev.teleopd.control.MotionPlayer;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Pose2d;
import dev.teleopd.control.Precision;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Status;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Snapshots of an Astra, as control would give them. */
public final class Statuses {
    private Statuses() {}

    public static Setpoint sent(Pose left, Pose2d place) {
        return new Setpoint(
                Map.of(Side.LEFT, left, Side.RIGHT, Pose.at(0.3, -0.3, 0.9)),
                Map.of(Side.LEFT, 0.02, Side.RIGHT, 0.05),
                Optional.of(new RobotCommand.Head(0.25, 1)),
                Optional.of(RobotCommand.Base.ZERO),
                Optional.of(place));
    }

    public static Status of(double at, Setpoint sent, RobotState measured, double measuredAt, PolicyRun.Stage stage) {
        return of(at, Mode.ARM, false, sent, measured, measuredAt, stage);
    }

    public static Status of(Mode mode, boolean operatorSilent) {
        return of(
                0, mode, operatorSilent, sent(Pose.IDENTITY, Pose2d.ORIGIN), RobotState.EMPTY, 0, PolicyRun.Stage.IDLE);
    }

    private static Status of(
            double at,
            Mode mode,
            boolean operatorSilent,
            Setpoint sent,
            RobotState measured,
            double measuredAt,
            PolicyRun.Stage stage) {
        return new Status(
                at,
                mode,
                Precision.PRECISE,
                false,
                Optional.empty(),
                Optional.empty(),
                operatorSilent,
                false,
                0.8,
                sent,
                measured,
                measuredAt,
                new PolicyRun.State(stage, Optional.empty(), false, 0, 0, 0, List.of()),
                new MotionPlayer.State(Optional.empty(), 0, Optional.empty()),
                Map.of(),
                Map.of());
    }
}

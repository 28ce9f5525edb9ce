package dev.teleopd.control.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.CombinedInput;
import dev.teleopd.control.Command;
import dev.teleopd.control.Event;
import dev.teleopd.control.InputDevice;
import dev.teleopd.control.Mode;
import dev.teleopd.control.MotionPlayer;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.StopCause;
import dev.teleopd.control.Trajectory;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Clock;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Await;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Closing in each mode, with arms that lag far behind their goals. */
class ShutdownTest implements Robot {
    private static final Pose LEFT = Pose.at(0.3, 0.3, 0.6);
    private static final Trajectory AWAY = new Trajectory(
            60,
            List.of(new Setpoint(
                    Map.of(Side.LEFT, Pose.at(0.6, 0.3, 1)),
                    Map.of(),
                    Optional.empty(),
                    Optional.of(new RobotCommand.Base(0.3, 0)),
                    Optional.empty())));

    private final Clock real = Clock.system();
    private final ControlLoop loop = new ControlLoop(Astra.PATIENT_PROFILE, this, () -> List.of(new Pushing()), real);
    private volatile RobotListener listener;
    private volatile Pose goal = LEFT;
    private volatile double speed;
    private volatile boolean closed;

    @ParameterizedTest
    @EnumSource(names = {"ARM", "BASE", "HOMING", "POLICY", "MOTION"})
    void theBaseIsZeroAndNoArmIsLeftOnItsWay(Mode mode) {
        loop.start(notice -> {});
        report(mode == Mode.POLICY ? home(Side.LEFT) : LEFT);
        Pose arm = engage(mode);
        Await.until("the mode", () -> loop.status().mode() == mode);
        Await.until("motion", () -> mode == Mode.BASE ? speed > 0 : goal.distanceTo(arm) > 0.02);
        loop.close();
        Await.until("the close", () -> closed);
        assertThat(speed).isZero();
        assertThat(goal.distanceTo(arm)).isLessThan(0.011);
        assertThat(loop.vitals().stops(StopCause.SHUTDOWN)).isOne();
    }

    /** Returns where the left arm stands. */
    private Pose engage(Mode mode) {
        switch (mode) {
            case ARM -> loop.post(new Event.Commanded(Command.ARM));
            case BASE -> loop.post(new Event.Commanded(Command.BASE));
            case HOMING -> loop.post(new Event.Commanded(Command.RESET));
            case MOTION -> {
                loop.post(new Event.Commanded(Command.MOTION));
                loop.post(new MotionPlayer.Request("away", Optional.of(AWAY), answer -> {}));
            }
            default -> {
                goal = home(Side.LEFT);
                loop.post(new PolicyRun.Checked(Optional.empty()));
                loop.post(new Event.Commanded(Command.POLICY_HOME));
                Await.until("the start pose", () -> loop.status().policy().stage() == PolicyRun.Stage.READY);
                loop.post(new Event.Commanded(Command.POLICY_RUN));
                Await.until("the run", () -> loop.status().mode() == Mode.POLICY);
                loop.post(new PolicyRun.Chunk(loop.status().policy().request(), real.seconds(), AWAY));
                return home(Side.LEFT);
            }
        }
        return LEFT;
    }

    private void report(Pose left) {
        listener.onState(RobotState.EMPTY.withTool(Side.LEFT, left).withTool(Side.RIGHT, home(Side.RIGHT)));
    }

    private static Pose home(Side side) {
        return Astra.PROFILE.toolPose(
                side, Astra.PROFILE.arm(side).homeJoints(Posture.READY, Astra.PROFILE.startLift()));
    }

    @Override
    public void start(RobotListener given) {
        listener = given;
    }

    @Override
    public void moveArm(Side side, ArmGoal sent) {
        if (side == Side.LEFT) {
            goal = sent.baseFromTool();
        }
    }

    @Override
    public void driveBase(double linear, double angular) {
        speed = linear;
    }

    @Override
    public void close() {
        closed = true;
    }

    private static final class Pushing implements InputDevice {
        @Override
        public void accept(Event.Input input, double now) {}

        @Override
        public void contribute(CombinedInput wanted, double now) {
            if (wanted.mode() == Mode.BASE) {
                wanted.drive(1, 0);
            } else if (wanted.mode() == Mode.ARM) {
                wanted.moveLift(1);
            }
        }
    }
}

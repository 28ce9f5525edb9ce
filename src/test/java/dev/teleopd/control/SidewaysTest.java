package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.device.Devices;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.sim.SimRobot;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.StateSampler;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.Heard;
import dev.teleopd.testing.StepClock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A base that also moves sideways, in the simulator. */
class SidewaysTest implements ControlOutputs {
    private static final RobotProfile LEKIWI = ProfileReader.read("lekiwi");
    private static final FeatureLayout LAYOUT = new FeatureLayout(LEKIWI, List.of());
    private static final int FORWARD = 15;
    private static final int LEFT = 19;
    private static final RobotCommand.Base FULL_LEFT = new RobotCommand.Base(0, 0.22, 0);

    private final StepClock clock = new StepClock();
    private final SimRobot sim = new SimRobot(LEKIWI, Set.of(), clock);
    private final Teleoperator teleoperator =
            new Teleoperator(LEKIWI, LEKIWI, () -> Devices.create(LEKIWI.limits(), Astra.HANDLE), clock, this);
    private RobotCommand.Base base = RobotCommand.Base.ZERO;
    private double[] jog = ControlBench.axis(LEFT, 0);

    @Override
    public void send(RobotCommand command) {
        command.sendTo(sim);
        base = command instanceof RobotCommand.Base velocity ? velocity : base;
    }

    @Override
    public void report(Notice notice) {}

    @Test
    void itIsDrivenAndRecorded() {
        run(0.3);
        StateSampler sampler = new StateSampler(LAYOUT, teleoperator.status());
        slide();
        run(1);
        assertThat(LAYOUT.actionGroups().get("base_velocity")).containsExactly("linear", "angular", "lateral");
        for (Map<String, float[]> groups :
                List.of(sampler.action(teleoperator.status()), sampler.state(teleoperator.status()))) {
            assertThat(groups.get("base_velocity")).containsExactly(0, 0, 0.22f);
            assertThat(groups.get("base_position")).containsExactly(new float[] {0, 0.235f, 0}, within(0.01f));
        }
    }

    @Test
    void aDiagonalIsNoFasterThanAStraightLine() {
        slide();
        jog[FORWARD] = 1;
        run(0.1);
        assertThat(base.linear()).isCloseTo(0.25 / Math.sqrt(2), within(1e-9));
        assertThat(base.lateral()).isCloseTo(0.22 / Math.sqrt(2), within(1e-9));
    }

    @ParameterizedTest
    @EnumSource(names = {"STOP", "EMERGENCY_STOP", "ARM", "HOME_THEN_ARM", "RESET"})
    void leavingBaseModeStopsItAndAKeyThatIsStillHeldDoesNotCount(Command command) {
        slide();
        command(command);
        assertThat(base).isEqualTo(RobotCommand.Base.ZERO);
        command(Command.EMERGENCY_RELEASE);
        command(Command.BASE);
        run(0.5);
        assertThat(teleoperator.status().mode()).isEqualTo(Mode.BASE);
        assertThat(base).isEqualTo(RobotCommand.Base.ZERO);
    }

    @Test
    void silenceStopsIt() {
        slide();
        jog = null;
        run(0.27);
        assertThat(base).isEqualTo(RobotCommand.Base.ZERO);
    }

    @Test
    void aBaseWithoutItIgnoresIt() {
        ControlBench astra = new ControlBench();
        astra.jog = ControlBench.axis(LEFT, 0);
        astra.command(Command.BASE);
        astra.run(0.1);
        astra.jog = ControlBench.axis(LEFT, 1);
        astra.jog[FORWARD] = 1;
        astra.run(0.1);
        assertThat(astra.base()).isEqualTo(new RobotCommand.Base(1, 0));
    }

    @Test
    void aStoredMotionDrivesItWithinItsSpeed() throws BadMessageException {
        List<Setpoint> steps = LAYOUT.decode(
                List.of("base_velocity.lateral", "base_velocity.linear", "base_velocity.angular"),
                Collections.nCopies(10, new float[] {5, 0, 0}));
        run(0.3);
        command(Command.MOTION);
        teleoperator.accept(new MotionPlayer.Request("slide", Optional.of(new Trajectory(0.1, steps)), answer -> {}));
        run(0.5);
        assertThat(base).isEqualTo(FULL_LEFT);
        run(0.7);
        assertThat(base).isEqualTo(RobotCommand.Base.ZERO);
    }

    @Test
    void aMotionThatWasStoredWithoutItStillOpens() throws BadMessageException {
        List<Setpoint> steps = LAYOUT.decode(
                List.of("base_velocity.linear", "base_velocity.angular"), List.of(new float[] {0.125f, 0.5f}));
        assertThat(steps.get(0).base()).contains(new RobotCommand.Base(0.125, 0, 0.5));
    }

    @Test
    void aPolicysPositionBesideTheBaseIsMadeUp() throws BadMessageException {
        Setpoint beside = LAYOUT.decode(Map.of("base_position", new float[] {0, -0.2f, 0}), Optional.of(Pose2d.ORIGIN));
        BaseDrive drive = new BaseDrive(LEKIWI.base().orElseThrow(), this);
        for (int i = 0; i < 800; i++) {
            drive.follow(beside, ControlBench.TICK, i * ControlBench.TICK);
        }
        assertThat(drive.place().y()).isCloseTo(-0.2, within(0.021));
    }

    /** Half a second between reports is more travel than the filter's slack. */
    @Test
    void sidewaysTravelIsNoLeapAndGoesOnWhereOdometryResets() {
        OdometryFilter filter = new OdometryFilter();
        for (int i = 0; i < 8; i++) {
            RobotState report = RobotState.EMPTY.withLateral(0.2).withBase(0, 0, 0, 0.1 * (i % 5), 0);
            RobotState continued = filter.continued(report, Optional.empty(), 0.5 * i);
            assertThat(continued.base().orElseThrow().y()).isCloseTo(0.1 * i, within(1e-9));
        }
    }

    @Test
    void aDriverWithOnlyTheOlderMethodGetsTheOtherTwoVelocities() {
        List<Double> calls = new ArrayList<>();
        new RobotCommand.Base(1, 2, 3).sendTo(new Robot() {
            @Override
            public void start(RobotListener listener) {}

            @Override
            public void driveBase(double metresPerSecond, double radiansPerSecond) {
                calls.addAll(List.of(metresPerSecond, radiansPerSecond));
            }
        });
        assertThat(calls).containsExactly(1.0, 3.0);
    }

    private void slide() {
        run(0.3);
        command(Command.BASE);
        jog = ControlBench.axis(LEFT, 1);
        run(0.1);
        assertThat(base).isEqualTo(FULL_LEFT);
    }

    private void command(Command command) {
        teleoperator.accept(new Event.Commanded(command));
        teleoperator.step();
    }

    private void run(double seconds) {
        for (long left = Math.round(seconds / ControlBench.TICK); left > 0; left--) {
            clock.advance(ControlBench.TICK);
            sim.step(new Heard());
            teleoperator.accept(new Event.RobotReported(sim.state()));
            if (jog != null) {
                teleoperator.accept(ControlBench.jogAt(clock.seconds(), jog));
            }
            teleoperator.step();
        }
    }
}

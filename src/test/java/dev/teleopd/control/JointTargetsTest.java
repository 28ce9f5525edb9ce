package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.device.Devices;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.server.protocol.ControlTexts;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.StepClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A robot that takes and reports only joints, and has no second arm, lift, head or base. */
class JointTargetsTest implements ControlOutputs {
    private static final RobotProfile PROFILE = ProfileReader.read("so101");
    private static final Chain CHAIN = PROFILE.arm(Side.LEFT).chain();

    private final StepClock clock = new StepClock();
    private final Teleoperator teleoperator =
            new Teleoperator(PROFILE, PROFILE, () -> Devices.create(PROFILE.limits(), Astra.HANDLE), clock, this);
    private final List<RobotCommand> sent = new ArrayList<>();
    private final List<String> texts = new ArrayList<>();
    private double[] joints = {0.4, 0.1, -0.2, 0.9, 0.3};

    /** What is measured, if the arm does not follow. */
    private double[] blocked;

    @Override
    public void send(RobotCommand command) {
        sent.add(command);
        if (command instanceof RobotCommand.Joints targets) {
            double[] next = CHAIN.valuesIn(targets.positions()).orElseThrow();
            for (int i = 0; i < next.length; i++) {
                Joint joint = CHAIN.movingJoints().get(i);
                assertThat(Math.abs(next[i] - joints[i])).isLessThanOrEqualTo(joint.speed() * ControlBench.TICK + 1e-9);
                assertThat(next[i])
                        .isBetween(joint.range().min() - 1e-9, joint.range().max() + 1e-9);
            }
            joints = next;
        }
    }

    @Override
    public void report(Notice notice) {
        texts.add(ControlTexts.of(notice));
    }

    @Test
    void fiveJointsPutTheToolWhereTheKeysAskAndNothingElseIsSent() {
        command(Command.RESET);
        run(3, 0, 0);
        assertThat(texts).contains("Reset event");
        Vec3 home = CHAIN.forward(joints).position();
        command(Command.ARM);
        run(0.1, 0, 0);
        run(1, 1, 0.5);
        run(0.3, 0, 0);
        assertThat(CHAIN.forward(joints).position().distanceTo(home.plus(Vec3.Y.times(0.1))))
                .isLessThan(0.006);
        assertThat(sent)
                .allMatch(command -> command instanceof RobotCommand.Joints
                        || command instanceof RobotCommand.Grip
                        || command instanceof RobotCommand.Signal);
    }

    @Test
    void engagingDoesNotMoveItAndThereIsNoBaseMode() {
        command(Command.ARM);
        run(0.5, 0, 0);
        assertThat(sent).isEmpty();
        command(Command.BASE);
        assertThat(texts).contains("Refused: This robot has no base");
        assertThat(teleoperator.status().mode()).isEqualTo(Mode.ARM);
    }

    @Test
    void aStopTakesBackTargetsThatReturnMoreSlowlyThanTheGoal() {
        blocked = joints;
        command(Command.RESET);
        run(2, 0, 0);
        assertThat(CHAIN.forward(joints).distanceTo(CHAIN.forward(blocked))).isGreaterThan(0.05);
        command(Command.STOP);
        run(1, 0, 0);
        assertThat(CHAIN.forward(joints).isNear(CHAIN.forward(blocked), 0.01, 0.05))
                .isTrue();
    }

    @Test
    void aMissingJointIsNamed() {
        teleoperator.accept(new Event.RobotReported(RobotState.EMPTY.withJoints(Map.of("shoulder_pan", 0.0))));
        assertThat(teleoperator.status().robotProblem()).contains("The robot's state lacks the joint shoulder_lift");
    }

    @Property(tries = 6, seed = "3")
    void whateverIsAskedTheJointsKeepTheirSpeedsAndTheToolItsWorkspace(@ForAll long seed) {
        new JointTargetsTest().wander(new Random(seed));
    }

    /** These fold the wrist against its stop, or slide the tool along the table and the ceiling. */
    @ParameterizedTest
    @ValueSource(longs = {23, 44, 60, 82})
    void soDoTheyInAwkwardPlaces(long seed) {
        wander(new Random(seed));
    }

    private void wander(Random random) {
        command(Command.ARM);
        run(0.1, 0, 0);
        for (int turn = 0; turn < 10; turn++) {
            run(2 * random.nextDouble(), random.nextInt(6), random.nextBoolean() ? 1 : -1);
            Vec3 tool = CHAIN.forward(joints).position();
            assertThat(PROFILE.arm(Side.LEFT).workspace().clamp(tool).distanceTo(tool))
                    .isLessThan(0.006);
        }
        command(Command.RESET);
        run(15, 0, 0);
        assertThat(texts).contains("Reset event");
    }

    private void command(Command command) {
        run(ControlBench.TICK, 0, 0);
        teleoperator.accept(new Event.Commanded(command));
    }

    private void run(double seconds, int axis, double speed) {
        for (long left = Math.round(seconds / ControlBench.TICK); left > 0; left--) {
            clock.advance(ControlBench.TICK);
            teleoperator.accept(new Event.RobotReported(
                    RobotState.EMPTY.withJoints(CHAIN.named(blocked == null ? joints : blocked))));
            if (left % 3 == 1) {
                teleoperator.accept(ControlBench.jogAt(clock.seconds(), ControlBench.axis(axis, speed)));
            }
            teleoperator.step();
        }
    }
}

package dev.teleopd.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.device.Devices;
import dev.teleopd.control.device.Leaders;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.server.protocol.ControlTexts;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.StepClock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Real SO arms are switched on folded: past the URDF's ranges, and with the fingertips below the workspace. */
class FoldedStartTest implements ControlOutputs {
    private final StepClock clock = new StepClock();
    private final List<String> texts = new ArrayList<>();
    private final Map<String, Double> joints = new HashMap<>();
    private RobotProfile profile;
    private Teleoperator teleoperator;
    private boolean reportsTargets;
    private double[] jog = ControlBench.axis(0, 0);
    private Vec3 hand;
    private double lowest = Double.POSITIVE_INFINITY;

    /** In degrees. The first three are as owners' arms report them at rest. */
    static Stream<Arguments> starts() {
        return Stream.of(
                Arguments.of("so101", new double[] {-1, -104.2, 96.5, 72, -90}, true),
                Arguments.of("so101", new double[] {-8, -103, 96.5, 71, 0}, false),
                Arguments.of("so100", new double[] {-4, -104.2, 96.8, -101.6, 18}, true),
                Arguments.of("so101-pair", new double[] {20, -107, 100, 80, 170}, true),
                Arguments.of("lekiwi", new double[] {0, -105, 99, 98, -175}, false));
    }

    @ParameterizedTest
    @MethodSource("starts")
    void engagingWithATremblingHandMovesNoJoint(String name, double[] degrees, boolean withTargets) {
        start(name, degrees, withTargets);
        Map<String, Double> before = Map.copyOf(joints);
        command(Command.ARM);
        for (int i = 0; i < 20; i++) {
            hand = Vec3.Z.times(0.0003 * (i % 2));
            run(0.05);
        }
        assertThat(teleoperator.status().mode()).isEqualTo(Mode.ARM);
        before.forEach((joint, value) ->
                assertThat(Math.abs(joints.get(joint) - value)).as(joint).isLessThan(0.01));
    }

    @ParameterizedTest
    @MethodSource("starts")
    void theKeysUnfoldIt(String name, double[] degrees, boolean withTargets) {
        start(name, degrees, withTargets);
        Vec3 before = tool(Side.LEFT).position();
        command(Command.ARM);
        run(0.1);
        jog = ControlBench.axis(2, 0.5);
        run(0.8);
        // With its wrist against the stop, the arm trades some of its position for its angle.
        assertThat(tool(Side.LEFT).position().distanceTo(before.plus(Vec3.Z.times(0.08))))
                .isLessThan(0.02);
        assertThat(lowest).isGreaterThan(before.z() - 0.001);
    }

    @ParameterizedTest
    @MethodSource("starts")
    void itHomesWithoutDiggingIntoTheTable(String name, double[] degrees, boolean withTargets) {
        start(name, degrees, withTargets);
        double floor = Math.min(
                tool(Side.LEFT).position().z(),
                profile.arm(Side.LEFT).workspace().z().min());
        command(Command.HOME_THEN_ARM);
        run(8);
        assertThat(teleoperator.status().mode()).as(texts.toString()).isEqualTo(Mode.ARM);
        assertHome(Posture.READY);
        assertThat(lowest).isGreaterThan(floor - 0.001);
    }

    @Test
    void leKiwiFoldsItsArmBeforeItDrives() {
        start("lekiwi", new double[] {30, 10, -10, 40, 0}, true);
        command(Command.HOME_THEN_BASE);
        run(8);
        assertThat(teleoperator.status().mode()).as(texts.toString()).isEqualTo(Mode.BASE);
        assertHome(Posture.TUCKED);
    }

    /** No joint jumps, and none is sent further past its range than it is. */
    @Override
    public void send(RobotCommand command) {
        if (command instanceof RobotCommand.Joints targets) {
            profile.arm(targets.side()).chain().movingJoints().forEach(joint -> {
                double from = joints.get(joint.name());
                double to = targets.positions().get(joint.name());
                Range allowed = joint.range().including(from);
                assertThat(Math.abs(to - from)).as(joint.name()).isLessThan(joint.speed() * ControlBench.TICK + 1e-9);
                assertThat(to).as(joint.name()).isBetween(allowed.min() - 1e-9, allowed.max() + 1e-9);
            });
            joints.putAll(targets.positions());
            lowest = Math.min(lowest, tool(Side.LEFT).position().z());
        }
    }

    @Override
    public void report(Notice notice) {
        texts.add(ControlTexts.of(notice));
    }

    private void assertHome(Posture posture) {
        profile.arms()
                .forEach((side, arm) -> arm.chain()
                        .named(arm.homeJoints(posture, 0))
                        .forEach((joint, value) -> assertThat(Math.abs(joints.get(joint) - value))
                                .as(joint)
                                .isLessThan(0.1)));
    }

    private void start(String name, double[] degrees, boolean withTargets) {
        profile = ProfileReader.read(name);
        reportsTargets = withTargets;
        teleoperator =
                new Teleoperator(profile, profile, () -> Devices.create(profile.limits(), Astra.HANDLE), clock, this);
        profile.arms()
                .values()
                .forEach(arm -> joints.putAll(arm.chain()
                        .named(Arrays.stream(degrees).map(Math::toRadians).toArray())));
        run(0.5);
    }

    private Pose tool(Side side) {
        Chain chain = profile.arm(side).chain();
        return chain.forward(chain.valuesIn(joints).orElseThrow());
    }

    private void command(Command command) {
        teleoperator.accept(new Event.Commanded(command));
    }

    private void run(double seconds) {
        for (long left = Math.round(seconds / ControlBench.TICK); left > 0; left--) {
            clock.advance(ControlBench.TICK);
            RobotState state = RobotState.EMPTY.withJoints(joints);
            teleoperator.accept(new Event.RobotReported(reportsTargets ? state.withTargets(state) : state));
            teleoperator.accept(ControlBench.jogAt(clock.seconds(), jog));
            if (hand != null) {
                Optional<Pose> pose = Optional.of(Pose.at(hand.x(), hand.y(), hand.z()));
                teleoperator.accept(new Leaders.Reading(
                        clock.seconds(), Map.of(Side.LEFT, new Leaders.Lead(pose, CombinedInput.Axes.BASE, 0, 1))));
            }
            teleoperator.step();
        }
    }
}

package dev.teleopd.control;

import static dev.teleopd.control.ControlBench.TICK;
import static dev.teleopd.control.JointLeaderTest.CHAIN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.device.Devices;
import dev.teleopd.control.device.Leaders;
import dev.teleopd.control.profile.Limits;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Box;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.StepClock;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** A leader arm that is thrown about at random, with the limits checked on every target that leaves. */
class JointLimitsTest {
    private static final RobotProfile PROFILE = SoftArmBench.SO101;
    private static final Limits LIMITS = PROFILE.limits();
    private static final Box WORKSPACE = PROFILE.arm(Side.LEFT).workspace();
    private static final double SLACK = 1e-6;
    /** A step that gives up a lead is shortened in the joints, which is not quite in proportion for the tool. */
    private static final double STEP_SECONDS = 1.01 * TICK;
    /** A blocked arm may pass for one that has lifted a load, and the lead counts beyond that. */
    private static final double MAX_SAG = 0.035;

    @Property(seed = "5", tries = 12, shrinking = ShrinkingMode.OFF)
    void noTargetBreaksALimitAndTheArmComesBackFromThem(@ForAll long seed) {
        Random random = new Random(seed);
        Session session = new Session(random.nextBoolean() ? JointLeaderTest.FOLDED : SoftArmBench.START);
        for (int move = 0; move < 12; move++) {
            session.servoSpeed = new double[] {0, 0.5, 3, 10}[random.nextInt(4)];
            session.hold += random.nextInt(4) == 0 ? 1 : 0;
            session.glide(
                    CHAIN.movingJoints().stream()
                            .mapToDouble(joint -> random.nextDouble(
                                    joint.range().min() - 0.2, joint.range().max() + 0.2))
                            .toArray(),
                    1 + random.nextInt(120));
        }
        session.servoSpeed = 10;
        session.glide(new double[] {0, -0.5, 0, 0.5, 0}, 100);
        for (int tick = 0; tick < 1500 && !Arrays.equals(session.targets, session.leader); tick++) {
            session.glide(session.leader, 1);
        }
        assertThat(session.targets).containsExactly(session.leader);
    }

    private static final class Session implements ControlOutputs {
        private final StepClock clock = new StepClock();
        private final Teleoperator teleoperator =
                new Teleoperator(PROFILE, PROFILE, () -> Devices.create(LIMITS, Astra.HANDLE), clock, this);
        private final double[] joints;
        private double[] targets;
        private double[] leader;
        private double servoSpeed;
        private int hold;

        Session(double[] start) {
            joints = start.clone();
            targets = start;
            leader = start;
            glide(start, 40);
            teleoperator.accept(new Event.Commanded(Command.ARM));
        }

        void glide(double[] to, int ticks) {
            for (int left = ticks; left > 0; left--) {
                double[] next = to.clone();
                for (int i = 0; i < next.length; i++) {
                    next[i] += (leader[i] - to[i]) * (left - 1) / left;
                }
                leader = next;
                double share = Math.min(1, servoSpeed * TICK / Math.max(1e-9, JointLimiter.distance(joints, targets)));
                Arrays.setAll(joints, i -> joints[i] + share * (targets[i] - joints[i]));
                clock.advance(TICK);
                teleoperator.accept(new Event.RobotReported(RobotState.EMPTY
                        .withJoints(CHAIN.named(joints))
                        .withTargets(RobotState.EMPTY.withJoints(CHAIN.named(targets)))));
                teleoperator.accept(new Leaders.Reading(
                        clock.seconds(), Map.of(Side.LEFT, JointLeaderTest.lead("so", leader, hold, 1))));
                teleoperator.step();
            }
        }

        @Override
        public void send(RobotCommand command) {
            if (command instanceof RobotCommand.Joints sent) {
                double[] next = CHAIN.valuesIn(sent.positions()).orElseThrow();
                check(next);
                targets = next;
            }
        }

        @Override
        public void report(Notice notice) {
            assertThat(notice).isNotInstanceOf(Notice.Stopped.class);
        }

        private void check(double[] next) {
            for (int i = 0; i < next.length; i++) {
                Joint joint = CHAIN.movingJoints().get(i);
                assertThat(joint.range().including(targets[i]).clamp(next[i]))
                        .as("range")
                        .isEqualTo(next[i]);
                assertThat(Math.abs(next[i] - targets[i])).as("joint's step").isLessThan(joint.speed() * TICK + SLACK);
            }
            Pose from = CHAIN.forward(targets);
            Pose to = CHAIN.forward(next);
            assertThat(from.distanceTo(to)).as("tool's step").isLessThan(LIMITS.speed() * STEP_SECONDS);
            assertThat(from.angleTo(to)).as("tool's turn").isLessThan(LIMITS.turnSpeed() * STEP_SECONDS);
            assertThat(outside(to)).as("workspace").isLessThan(Math.max(outside(from), 0.005) + SLACK);
            assertThat(to.distanceTo(CHAIN.forward(joints))).as("lead").isLessThan(LIMITS.lead() + MAX_SAG);
            assertThat(to.angleTo(CHAIN.forward(joints))).as("turn lead").isLessThan(LIMITS.turnLead() + 4 * MAX_SAG);
        }

        private static double outside(Pose tool) {
            return WORKSPACE.clamp(tool.position()).distanceTo(tool.position());
        }
    }
}

package dev.teleopd.app.doctor;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Clock;
import dev.teleopd.support.DoctorReport;
import dev.teleopd.support.LoopPacer;
import dev.teleopd.support.Text;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Listens to the robot for a second. Of its driver it calls nothing but {@code start}. */
final class RobotCheck implements RobotListener {
    private static final double TIMEOUT_SECONDS = 4;
    private static final double LISTEN_SECONDS = 1;
    private static final int MAX_MESSAGES = 5;
    /** Ten are asked for, less some jitter. */
    private static final double MIN_RATE_HZ = 8;

    private final Clock clock;
    private final Set<String> messages = new LinkedHashSet<>();
    private @Nullable RobotState state;
    private String fault = "The robot has not reported its state";
    private int states;
    private double newestAt;
    private double longestGap;

    RobotCheck(Clock clock) {
        this.clock = clock;
    }

    void run(Robot robot, RobotProfile profile, DoctorReport report) {
        robot.start(this);
        LoopPacer.waitUntil(clock, TIMEOUT_SECONDS, () -> count() > 0);
        int before = count();
        double start = clock.seconds();
        LoopPacer.waitUntil(clock, LISTEN_SECONDS, () -> before == 0);
        reportRate((count() - before) / (clock.seconds() - start), profile, report);
    }

    @Override
    public synchronized void onState(RobotState reported) {
        longestGap = gap();
        newestAt = clock.seconds();
        state = reported;
        states++;
    }

    @Override
    public void onFalseState(String reason) {
        onMessage("a report was false: " + reason);
    }

    @Override
    public synchronized void onMessage(String text) {
        if (messages.size() < MAX_MESSAGES) {
            messages.add(text);
        }
    }

    @Override
    public synchronized void onFault(String reason) {
        fault = reason;
        state = null;
    }

    private synchronized int count() {
        return states;
    }

    private double gap() {
        return states == 0 ? 0 : Math.max(longestGap, clock.seconds() - newestAt);
    }

    private synchronized void reportRate(double rate, RobotProfile profile, DoctorReport report) {
        messages.forEach(message -> report.warn("robot", message));
        RobotState newest = state;
        String finding = "it reports " + Math.round(rate) + " states a second, at most " + Math.round(1000 * gap())
                + " ms apart";
        if (newest == null) {
            report.fail("robot", Text.withCure(fault, "; start the robot's side, and check robot.driver or --robot"));
            return;
        }
        if (gap() > profile.limits().robotTimeout()) {
            report.fail(
                    "robot", finding + ", which would stop the operator; have it report ten times a second or more");
        } else if (rate < MIN_RATE_HZ) {
            report.warn("robot", finding + "; have it report ten times a second or more");
        } else {
            report.ok("robot", finding);
        }
        profile.arms().forEach((side, arm) -> reportArm(side, arm, newest, profile.takesJoints(), report));
    }

    private static void reportArm(
            Side side, ArmProfile arm, RobotState state, boolean takesJoints, DoctorReport report) {
        String subject = side.key() + " arm";
        Optional<Pose> byJoints = arm.chain().valuesIn(state.joints()).map(arm.chain()::forward);
        Optional<Vec3> tool = (takesJoints ? byJoints : state.tool(side).or(() -> byJoints)).map(Pose::position);
        if (tool.isEmpty()) {
            List<String> joints =
                    arm.chain().movingJoints().stream().map(Joint::name).toList();
            String wanted = (takesJoints ? "" : "its pose or ") + "the joints " + joints;
            report.fail(subject, "the robot's state lacks it; report " + wanted + ", or choose the right --profile");
            return;
        }
        Vec3 at = tool.get();
        String finding = String.format(Locale.ROOT, "its tool is at %.3f, %.3f, %.3f m", at.x(), at.y(), at.z());
        if (arm.workspace().contains(at)) {
            report.ok(subject, finding);
        } else {
            report.warn(
                    subject,
                    finding
                            + ", outside the profile's workspace; check that poses are in metres and in the base's frame");
        }
    }
}

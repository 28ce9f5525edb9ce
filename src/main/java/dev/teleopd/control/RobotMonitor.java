package dev.teleopd.control;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.robot.RobotState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether the robot is there: it has reported every arm recently and believably, and has not failed since. */
final class RobotMonitor {
    private final RobotProfile profile;
    private final double timeout;
    private final ReportFilter filter;
    private final OdometryFilter odometry = new OdometryFilter();
    private @Nullable String fault = "The robot has not reported its state yet";
    private RobotState state = RobotState.EMPTY;
    private double reportedAt;

    RobotMonitor(RobotProfile profile) {
        this.profile = profile;
        this.timeout = profile.limits().robotTimeout();
        this.filter = new ReportFilter(new LeapDetector(profile));
    }

    /** A report that is not believed changes nothing. */
    ReportFilter.Verdict reported(RobotState reported, Setpoint sent, double now) {
        RobotState complete;
        try {
            complete = profile.complete(reported).withTargets(profile.complete(reported.targets()));
        } catch (IllegalArgumentException e) {
            LeapDetector.Leap leap = new LeapDetector.Leap("a joint's value is too large to compute with", true);
            filter.reject(leap.reason(), now);
            return new ReportFilter.Verdict(false, Optional.of(leap));
        }
        Optional<String> lacking = profile.lacking(complete);
        // One that lacks an arm is a fault already, and nothing to judge the next by.
        ReportFilter.Verdict verdict = lacking.isPresent()
                ? new ReportFilter.Verdict(true, Optional.empty())
                : filter.judge(complete, sent, now);
        if (verdict.believed()) {
            state = odometry.continued(complete, sent.base(), now);
            reportedAt = now;
            fault = lacking.map(part -> "The robot's state lacks " + part).orElse(null);
        }
        return verdict;
    }

    void misreported(String reason, double now) {
        filter.reject(reason, now);
    }

    RobotState state() {
        return state;
    }

    double reportedAt() {
        return reportedAt;
    }

    void failed(String reason) {
        fault = reason;
    }

    Optional<String> problem(double now) {
        boolean old = now - reportedAt > timeout;
        return filter.falsehood()
                .filter(any -> old)
                .map(reason -> "The robot's reports are false: " + reason)
                .or(() -> Optional.ofNullable(fault))
                .or(() -> Optional.of("The robot's state is older than " + Math.round(1000 * timeout) + " ms")
                        .filter(any -> old))
                .or(() -> filter.frequentFalsehood().map(reason -> "The robot's reports are often false: " + reason));
    }
}

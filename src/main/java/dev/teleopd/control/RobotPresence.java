package dev.teleopd.control;

import dev.teleopd.profile.RobotProfile;
import dev.teleopd.robot.RobotState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether the robot is there: it has reported every arm recently, and has not failed since. */
final class RobotPresence {
    private final RobotProfile profile;
    private final double timeout;
    private @Nullable String fault = "The robot has not reported its state yet";
    private RobotState state = RobotState.EMPTY;
    private double reportedAt;

    RobotPresence(RobotProfile profile) {
        this.profile = profile;
        this.timeout = profile.limits().robotTimeout();
    }

    void reported(RobotState reported, double now) {
        state = profile.complete(reported);
        reportedAt = now;
        fault = profile.lacking(state)
                .map(part -> "The robot's state lacks " + part)
                .orElse(null);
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
        if (fault == null && now - reportedAt > timeout) {
            return Optional.of("The robot's state is older than " + Math.round(1000 * timeout) + " ms");
        }
        return Optional.ofNullable(fault);
    }
}

package dev.teleopd.control;

import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Whether the robot is there: it has reported every arm recently, and has not failed since. */
final class RobotPresence {
    private final Set<Side> sides;
    private final double timeout;
    private @Nullable String fault = "The robot has not reported its state yet";
    private double reportedAt;

    RobotPresence(Set<Side> sides, double timeout) {
        this.sides = sides;
        this.timeout = timeout;
    }

    void reported(RobotState state, double now) {
        reportedAt = now;
        fault = sides.stream()
                .filter(side -> state.tool(side).isEmpty())
                .findFirst()
                .map(side -> "The robot's state lacks the " + side.key() + " arm")
                .orElse(null);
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

package dev.teleopd.control.profile;

import java.util.List;
import java.util.Optional;

/**
 * How LeRobot records a robot.
 *
 * @param robotTypes a new dataset gets the first, and one with any of them is of this robot
 * @param dimensions of the state and of the action alike, in order
 */
public record LeRobotProfile(List<String> robotTypes, List<Dimension> dimensions) {
    /** The names of the base's velocities: forward, to the left, and turning left. */
    public static final List<String> BASE_NAMES = List.of("x.vel", "y.vel", "theta.vel");

    /**
     * One number: {@code scale} times a value in metres or radians, plus {@code offset}.
     *
     * @param joint empty for one of the {@link #BASE_NAMES}
     */
    public record Dimension(String name, Optional<String> joint, double scale, double offset) {
        public static final double DEGREES = Math.toDegrees(1);

        public boolean isJointInDegrees() {
            return joint.isPresent() && scale == DEGREES;
        }
    }

    public List<String> names() {
        return dimensions.stream().map(Dimension::name).toList();
    }
}

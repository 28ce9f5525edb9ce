package dev.teleopd.hardware.driver.sim;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;

/** Now and then puts zeros, noise or a value that is not finite in place of a report, as a failing servo bus does. */
final class FalseReports {
    /** One in so many: every three seconds or so, which is too rare to stop the robot. */
    private static final int REPORTS_PER_FALSE_ONE = 300;

    private final RobotProfile profile;
    private final Random random = new Random(1);

    FalseReports(RobotProfile profile) {
        this.profile = profile;
    }

    void report(RobotState truth, RobotListener listener) {
        switch (random.nextInt(3 * REPORTS_PER_FALSE_ONE)) {
            case 0 -> listener.onState(withJoints(truth, () -> 0));
            case 1 -> listener.onState(withJoints(truth, () -> random.nextDouble(-Math.PI, Math.PI)));
            case 2 -> listener.onFalseState("a joint's value is not finite");
            default -> listener.onState(truth);
        }
    }

    private RobotState withJoints(RobotState truth, DoubleSupplier value) {
        Map<String, Double> joints = new HashMap<>(truth.joints());
        joints.replaceAll((name, any) -> value.getAsDouble());
        return profile.complete(RobotState.EMPTY.withJoints(joints));
    }
}

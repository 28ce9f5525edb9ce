package dev.teleopd.hardware.driver;

import dev.teleopd.robot.Side;
import java.util.List;
import java.util.Optional;

/** What a driver that has the robot's servos in its own hands offers beyond {@code Robot}. Any thread may call it. */
public interface Servos {
    /**
     * For the page.
     *
     * @param needsSetup why the robot cannot run until the wizard has set it up
     * @param note what is odd about its calibration, but stops nothing
     * @param each empty for an arm that does not answer
     */
    record State(Optional<String> needsSetup, Optional<String> note, List<Servo> each) {
        public boolean anyHasTorque() {
            return each.stream().anyMatch(Servo::torque);
        }
    }

    /**
     * One servo.
     *
     * @param load the share of its full torque
     * @param warning what has tripped or soon will, with the cure
     */
    record Servo(
            Side side, String name, boolean torque, double load, int celsius, double volts, Optional<String> warning) {}

    State state();

    /** Turns all torque off, so that the arms fall unless they are held or parked. The next goal turns it on again. */
    void relax();

    /** Whether the arms are to be parked and relaxed at shutdown. Otherwise they keep their torque. */
    boolean parksOnShutdown();
}

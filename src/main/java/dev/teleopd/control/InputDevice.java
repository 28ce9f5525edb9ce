package dev.teleopd.control;

import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.Side;
import java.util.Optional;

/**
 * A source of motion. It keeps its own newest input, and says what that input asks for; anchoring and limits are applied
 * afterwards, alike for all devices.
 */
public interface InputDevice {
    /** Called with every input, in every mode. A device passes over the inputs of others. */
    void accept(Event.Input input, double now);

    /** Called on entering a mode, except by taking over from a policy: the control that took over is meant. */
    default void engaged(double now) {}

    /** Where a hand is in the webcam's frame, for the operator's preview. */
    default Optional<Pose> handInView(Side side, double now) {
        return Optional.empty();
    }

    /** Called at every step in arm, base or policy mode. */
    void contribute(CombinedInput combined, double now);
}

package dev.teleopd.control.device;

import dev.teleopd.control.CombinedInput;
import dev.teleopd.control.Event;
import dev.teleopd.control.InputDevice;
import dev.teleopd.control.Mode;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Range;
import dev.teleopd.robot.Side;
import java.util.List;

/** Astra's four pedals: they steer in base mode, and work the grippers and the lift in arm mode. */
public final class Pedals implements InputDevice {
    /** The travel at each end that does nothing. */
    private static final double DEAD_ZONE = 0.1;

    /** Four values, from about 0 for released to about 1 for pressed. */
    public record Reading(List<Double> values) implements Event.Input {}

    private final LatestInput<List<Double>> pressed;
    private final ReleaseInterlock gate = new ReleaseInterlock();
    /** The press that takes over from a policy does nothing else: letting go of it would open a gripper. */
    private boolean takingOver;

    Pedals(double timeout) {
        this.pressed = new LatestInput<>(timeout);
    }

    @Override
    public void accept(Event.Input input, double now) {
        if (input instanceof Reading reading) {
            pressed.put(
                    reading.values().stream()
                            .map(raw -> Range.UNIT.clamp((raw - DEAD_ZONE) / (1 - 2 * DEAD_ZONE)))
                            .toList(),
                    now);
        }
    }

    @Override
    public void engaged(double now) {
        gate.close(pressed.at(now));
        takingOver = false;
    }

    @Override
    public void contribute(CombinedInput combined, double now) {
        pressed.at(now).ifPresent(values -> {
            double[] speeds = gate.pass(values);
            takingOver = (takingOver || combined.mode() == Mode.POLICY) && worksAPart(speeds, combined.robot());
            if (takingOver) {
                combined.takeOver();
            } else if (combined.mode() == Mode.BASE) {
                double forward = speeds[3] - speeds[2];
                // In reverse the pedals steer like a car's wheel.
                combined.drive(forward, (speeds[0] - speeds[1]) * (forward < 0 ? -1 : 1));
            } else {
                combined.arm(Side.LEFT).openGripperTo(this, 1 - values.get(0));
                combined.arm(Side.RIGHT).openGripperTo(this, 1 - values.get(3));
                combined.moveLift(speeds[2] - speeds[1]);
            }
        });
    }

    private static boolean worksAPart(double[] speeds, RobotProfile robot) {
        return (speeds[0] > 0 && robot.has(Side.LEFT))
                || (speeds[3] > 0 && robot.has(Side.RIGHT))
                || (speeds[1] + speeds[2] > 0
                        && (robot.lift().isPresent() || robot.base().isPresent()));
    }
}

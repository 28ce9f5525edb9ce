package dev.teleopd.control.device;

import dev.teleopd.control.CombinedInput;
import dev.teleopd.control.Event;
import dev.teleopd.control.InputDevice;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import java.util.List;
import java.util.stream.IntStream;

/** Velocities for every part of the robot, from keys, sticks and the like. */
public final class Jog implements InputDevice {
    /** Per arm: three of travel, three of turn, and the gripper. */
    public static final int ARM_AXES = 7;

    public static final int AXES = 2 * ARM_AXES + 6;

    /**
     * Fractions of full speed.
     *
     * @param sentAt in seconds on the sender's clock
     * @param axes the left arm's, the right arm's, then lift, forward, turn, pan, tilt and lateral
     */
    public record Reading(double sentAt, List<Double> axes) implements Event.Input {}

    private final SenderClock sender;
    private final LatestInput<List<Double>> axes;
    private final ReleaseInterlock gate = new ReleaseInterlock();

    Jog(double timeout) {
        this.sender = new SenderClock(timeout);
        this.axes = new LatestInput<>(timeout);
    }

    @Override
    public void accept(Event.Input input, double now) {
        if (input instanceof Reading reading && sender.isCurrent(reading.sentAt(), now)) {
            axes.put(reading.axes().stream().map(Range.SIGNED_UNIT::clamp).toList(), now);
        }
    }

    @Override
    public void engaged(double now) {
        gate.close(axes.at(now));
    }

    @Override
    public void contribute(CombinedInput combined, double now) {
        axes.at(now).map(gate::pass).ifPresent(speeds -> {
            if (IntStream.range(0, speeds.length).anyMatch(axis -> speeds[axis] != 0 && has(combined.robot(), axis))) {
                combined.takeOver();
            }
            int index = 0;
            for (Side side : Side.values()) {
                combined.arm(side).jog(Vec3.of(speeds, index), Vec3.of(speeds, index + 3));
                combined.arm(side).moveGripper(speeds[index + 6]);
                index += ARM_AXES;
            }
            combined.moveLift(speeds[index]);
            combined.drive(speeds[index + 1], speeds[index + 2]);
            combined.turnHead(speeds[index + 3], speeds[index + 4]);
            combined.driveSideways(speeds[index + 5]);
        });
    }

    private static boolean has(RobotProfile robot, int axis) {
        if (axis < 2 * ARM_AXES) {
            return robot.has(axis < ARM_AXES ? Side.LEFT : Side.RIGHT);
        }
        return switch (axis - 2 * ARM_AXES) {
            case 0 -> robot.lift().isPresent();
            case 1, 2 -> robot.base().isPresent();
            case 3, 4 -> robot.head().isPresent();
            default -> robot.movesSideways();
        };
    }
}

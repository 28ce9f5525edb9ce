package dev.teleopd.control;

import dev.teleopd.control.offset.Displacement;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import java.util.Optional;

/**
 * The tool's goal and the leader's pose at the moment when they were tied together.
 *
 * @param toolFromHand the axes of the robot's hand, which a leader's own axes stand for
 */
record Anchor(Pose baseFromTool, Rotation toolFromHand, CombinedInput.Leader start) {
    Pose target(Pose leader, double travelScale) {
        Pose from = start.pose();
        if (start.axes() == CombinedInput.Axes.BASE) {
            return baseFromTool.moved(
                    leader.position().minus(from.position()).times(travelScale),
                    from.rotation().turnTo(leader.rotation()));
        }
        Pose motion = from.inverse().times(leader);
        return baseFromHand()
                .times(new Pose(motion.position().times(travelScale), motion.rotation()))
                .times(new Pose(Vec3.ZERO, toolFromHand.inverse()));
    }

    Anchor shifted(Displacement shift) {
        return new Anchor(shift.appliedTo(baseFromTool), toolFromHand, start);
    }

    /** Where the webcam stands, if the leader is a handle. */
    Optional<Pose> baseFromCamera() {
        return start.axes() == CombinedInput.Axes.OWN
                ? Optional.of(baseFromHand().times(start.pose().inverse()))
                : Optional.empty();
    }

    private Pose baseFromHand() {
        return baseFromTool.times(new Pose(Vec3.ZERO, toolFromHand));
    }
}

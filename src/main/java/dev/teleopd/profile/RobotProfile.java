package dev.teleopd.profile;

import static java.util.Objects.requireNonNull;

import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.robot.Kinematics;
import dev.teleopd.robot.Side;
import java.util.Map;

/**
 * A kind of robot. {@code config/robots/astra.yaml} explains each value.
 *
 * @param cameraLinks for each camera name, the link from which the simulator renders it
 */
public record RobotProfile(
        String name,
        KinematicTree tree,
        Map<Side, ArmProfile> arms,
        LiftProfile lift,
        HeadProfile head,
        BaseProfile base,
        Limits limits,
        Map<String, String> cameraLinks)
        implements Kinematics {

    /** The height that both arms share, in metres, and its full speed. */
    public record LiftProfile(Range range, double start, double speed) {}

    /** The head's joints, and how its tilt follows the lift. */
    public record HeadProfile(
            String panJoint, String tiltJoint, double tiltAtZeroLift, double tiltPerLift, double tiltAhead) {
        public double tiltAt(double lift) {
            return tiltAtZeroLift + tiltPerLift * lift;
        }
    }

    /** The base's full speeds, in metres and radians a second. */
    public record BaseProfile(double linearSpeed, double angularSpeed) {}

    public ArmProfile arm(Side side) {
        return requireNonNull(arms.get(side));
    }

    @Override
    public Pose toolPose(Side side, double[] joints) {
        return arm(side).chain().forward(joints);
    }
}

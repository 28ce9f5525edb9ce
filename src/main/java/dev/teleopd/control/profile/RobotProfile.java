package dev.teleopd.control.profile;

import static java.util.Objects.requireNonNull;

import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Kinematics;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.Map;
import java.util.Optional;

/**
 * A kind of robot. {@code config/robots/astra.yaml} and {@code so101.yaml} explain each value.
 *
 * @param takesJoints whether its arms are sent joint targets instead of tool poses
 * @param cameraLinks for each camera name, the link from which the simulator renders it
 * @param simPosition where the simulator stands it
 */
public record RobotProfile(
        String name,
        KinematicTree tree,
        Map<Side, ArmProfile> arms,
        boolean takesJoints,
        Optional<LiftProfile> lift,
        Optional<HeadProfile> head,
        Optional<BaseProfile> base,
        Limits limits,
        Map<String, String> cameraLinks,
        Vec3 simPosition,
        Optional<LeRobotProfile> lerobot)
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

    /** The base's full speeds, in metres and radians a second. The lateral one is zero if it cannot move sideways. */
    public record BaseProfile(double linearSpeed, double lateralSpeed, double angularSpeed) {
        public boolean movesSideways() {
            return lateralSpeed > 0;
        }
    }

    public boolean movesSideways() {
        return base.filter(BaseProfile::movesSideways).isPresent();
    }

    public boolean has(Side side) {
        return arms.containsKey(side);
    }

    public ArmProfile arm(Side side) {
        return requireNonNull(arms.get(side));
    }

    /** Zero without a lift. */
    public double startLift() {
        return lift.map(LiftProfile::start).orElse(0.0);
    }

    @Override
    public Pose toolPose(Side side, double[] joints) {
        return arm(side).chain().forward(joints);
    }

    /**
     * Adds what follows from the reported joints. Where the arms take joints, their poses always come from them: a pose
     * by other kinematics than those of the goals would make an arm creep at each engagement.
     */
    public RobotState complete(RobotState reported) {
        RobotState state = reported;
        for (Side side : arms.keySet()) {
            if (takesJoints || state.tool(side).isEmpty()) {
                Optional<double[]> joints = arm(side).chain().valuesIn(state.joints());
                state = joints.isPresent() ? state.withTool(side, toolPose(side, joints.get())) : state;
            }
            Double finger = state.joints().get(arm(side).gripper().joint());
            if (finger != null && state.gripper(side).isEmpty()) {
                state = state.withGripper(side, arm(side).gripper().openingAt(finger));
            }
        }
        return state;
    }

    /** What a completed state would still need before the robot can be commanded. */
    public Optional<String> lacking(RobotState state) {
        for (Side side : arms.keySet()) {
            Chain chain = arm(side).chain();
            if (takesJoints && chain.valuesIn(state.joints()).isEmpty()) {
                return chain.movingJoints().stream()
                        .map(Joint::name)
                        .filter(joint -> !state.joints().containsKey(joint))
                        .findFirst()
                        .map(joint -> "the joint " + joint);
            }
            if (state.tool(side).isEmpty()) {
                return Optional.of("the " + side.key() + " arm");
            }
        }
        return Optional.empty();
    }
}

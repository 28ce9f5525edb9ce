package dev.teleopd.profile;

import static java.util.Objects.requireNonNull;

import dev.teleopd.geometry.Box;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Vec3;
import java.util.List;
import java.util.Map;

/**
 * One arm.
 *
 * @param chain from the base to the tool link
 * @param liftIndex which of the chain's moving joints is the lift
 * @param workspace where goals may be, in the base frame
 */
public record ArmProfile(
        Chain chain, int liftIndex, Map<Posture, List<Double>> homes, Box workspace, GripperProfile gripper) {

    /**
     * A parallel gripper.
     *
     * @param open each finger's travel from closed to open, in metres
     * @param toolFromGrasp the point between the fingertips, in the tool's frame
     */
    public record GripperProfile(String joint, double open, Vec3 toolFromGrasp) {}

    /** The joint values of a home posture at the given lift. */
    public double[] homeJoints(Posture posture, double lift) {
        double[] joints = requireNonNull(homes.get(posture)).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        joints[liftIndex] = lift;
        return joints;
    }
}

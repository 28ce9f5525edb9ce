package dev.teleopd.control.profile;

import static java.util.Objects.requireNonNull;

import dev.teleopd.geometry.Box;
import dev.teleopd.geometry.Chain;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * One arm.
 *
 * @param chain from the base to the tool link
 * @param liftIndex which of the chain's moving joints is the lift, if one is
 * @param workspace where goals may be, in the base frame
 * @param toolFromHand the hand's axes in the tool's frame: x along the fingers, which close along y, and z up
 * @param leaderKind the kind of leader arm that fits it joint for joint
 */
public record ArmProfile(
        Chain chain,
        OptionalInt liftIndex,
        Map<Posture, List<Double>> homes,
        Box workspace,
        Rotation toolFromHand,
        GripperProfile gripper,
        Optional<String> leaderKind) {

    /**
     * A gripper, described as two parallel fingers.
     *
     * @param open each finger's travel from closed to open, in metres
     * @param jointClosed the joint's value when closed; {@code jointOpen} when open
     * @param toolFromGrasp the point between the fingertips, in the tool's frame
     */
    public record GripperProfile(String joint, double open, double jointClosed, double jointOpen, Vec3 toolFromGrasp) {
        public double jointAt(double openingMetres) {
            return jointClosed + (jointOpen - jointClosed) * openingMetres / open;
        }

        public double openingAt(double jointValue) {
            return open * (jointValue - jointClosed) / (jointOpen - jointClosed);
        }
    }

    /** The joint values of a home posture at the given lift. */
    public double[] homeJoints(Posture posture, double lift) {
        double[] joints = requireNonNull(homes.get(posture)).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        liftIndex.ifPresent(index -> joints[index] = lift);
        return joints;
    }
}

package dev.teleopd.geometry;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/** The joints from a robot's root to one link. Joint values are those of the moving joints, root first. */
public final class Chain {
    private static final int MAX_ITERATIONS = 40;
    /** The metres that one radian of error weighs: about the length of a gripper. */
    private static final double METRES_PER_RADIAN = 0.3;
    /** An arm with fewer than six joints cannot have both, and puts its tool in the right place first. */
    private static final double METRES_PER_RADIAN_IF_SHORT_OF_JOINTS = 0.03;
    /** Keeps steps short near a stretched arm, where the Jacobian is singular. */
    private static final double MIN_DAMPING = 1e-4;

    private final List<Joint> joints;
    private final List<Joint> moving;

    Chain(List<Joint> joints) {
        this.joints = joints;
        this.moving = joints.stream()
                .filter(joint -> joint.kind() != Joint.Kind.FIXED)
                .toList();
    }

    public List<Joint> movingJoints() {
        return moving;
    }

    /** The moving joints' values, if all are there. */
    public Optional<double[]> valuesIn(Map<String, Double> byName) {
        return moving.stream().allMatch(joint -> byName.containsKey(joint.name()))
                ? Optional.of(moving.stream()
                        .mapToDouble(joint -> requireNonNull(byName.get(joint.name())))
                        .toArray())
                : Optional.empty();
    }

    /** Root first. */
    public Map<String, Double> named(double[] values) {
        Map<String, Double> byName = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            byName.put(moving.get(i).name(), values[i]);
        }
        return Collections.unmodifiableMap(byName);
    }

    /** As far as the joints' speeds allow in the time. All slow down with the slowest, so that the tool keeps to its path. */
    public double[] toward(double[] from, double[] to, double seconds) {
        double share = 1;
        for (int i = 0; i < from.length; i++) {
            share = Math.min(share, moving.get(i).fullSpeed() * seconds / Math.max(1e-12, Math.abs(to[i] - from[i])));
        }
        double[] next = new double[from.length];
        for (int i = 0; i < from.length; i++) {
            next[i] = from[i] + share * (to[i] - from[i]);
        }
        return next;
    }

    /** Whether the values put the last link at the goal; with fewer than six joints, only its position counts. */
    public boolean reaches(double[] values, Pose goal, double metres, double radians) {
        return forward(values).isNear(goal, metres, isShortOfJoints() ? Math.PI : radians);
    }

    /** The last link's pose in the root's frame. */
    public Pose forward(double[] values) {
        return forward(values, new Pose[moving.size()]);
    }

    /**
     * The joint values, within their ranges, that come nearest to the goal from the seed, by damped least squares. The
     * goal may be out of reach: check the result with {@link #reaches}. A joint whose seed is past its range, as on a
     * folded arm, is not pulled in; it just cannot go further out.
     */
    public double[] inverse(Pose goal, double[] seed) {
        double[] values = seed.clone();
        Pose[] frames = new Pose[moving.size()];
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            Pose tip = forward(values, frames);
            DMatrixRMaj error = new DMatrixRMaj(6, 1);
            setColumn(
                    error,
                    0,
                    goal.position().minus(tip.position()),
                    tip.rotation().turnTo(goal.rotation()));
            if (NormOps_DDRM.normF(error) < 1e-6) {
                break;
            }
            DMatrixRMaj jacobian = jacobian(frames, tip.position());
            DMatrixRMaj step = dampedStep(jacobian, error);
            if (dropBlockedJoints(jacobian, values, step)) {
                step = dampedStep(jacobian, error);
            }
            for (int i = 0; i < values.length; i++) {
                values[i] = moving.get(i).range().including(values[i]).clamp(values[i] + step.get(i));
            }
        }
        return values;
    }

    private Pose forward(double[] values, Pose[] frames) {
        Pose pose = Pose.IDENTITY;
        int index = 0;
        for (Joint joint : joints) {
            if (joint.kind() == Joint.Kind.FIXED) {
                pose = pose.times(joint.origin());
            } else {
                pose = pose.times(joint.parentFromChild(values[index]));
                frames[index++] = pose;
            }
        }
        return pose;
    }

    private DMatrixRMaj jacobian(Pose[] frames, Vec3 tip) {
        DMatrixRMaj jacobian = new DMatrixRMaj(6, frames.length);
        for (int i = 0; i < frames.length; i++) {
            Vec3 axis = frames[i].rotation().apply(moving.get(i).axis());
            if (moving.get(i).kind() == Joint.Kind.PRISMATIC) {
                setColumn(jacobian, i, axis, Vec3.ZERO);
            } else {
                setColumn(jacobian, i, axis.cross(tip.minus(frames[i].position())), axis);
            }
        }
        return jacobian;
    }

    /** A joint that pushes against its stop cannot help, so the others must be asked to do its share. */
    private boolean dropBlockedJoints(DMatrixRMaj jacobian, double[] values, DMatrixRMaj step) {
        boolean dropped = false;
        for (int i = 0; i < values.length; i++) {
            Range range = moving.get(i).range();
            if (step.get(i) > 0 ? values[i] >= range.max() : values[i] <= range.min()) {
                setColumn(jacobian, i, Vec3.ZERO, Vec3.ZERO);
                dropped = true;
            }
        }
        return dropped;
    }

    /** Damping grows with the error, which keeps the search calm when the goal is far out of reach. */
    private static DMatrixRMaj dampedStep(DMatrixRMaj jacobian, DMatrixRMaj error) {
        DMatrixRMaj normal = CommonOps_DDRM.multTransA(jacobian, jacobian, null);
        double miss = NormOps_DDRM.normF(error);
        for (int i = 0; i < normal.numRows; i++) {
            normal.add(i, i, MIN_DAMPING + miss * (0.2 + miss));
        }
        DMatrixRMaj step = new DMatrixRMaj(normal.numRows, 1);
        CommonOps_DDRM.solve(normal, CommonOps_DDRM.multTransA(jacobian, error, null), step);
        return step;
    }

    private boolean isShortOfJoints() {
        return moving.size() < 6;
    }

    private void setColumn(DMatrixRMaj matrix, int column, Vec3 linear, Vec3 angular) {
        Vec3 turn = angular.times(isShortOfJoints() ? METRES_PER_RADIAN_IF_SHORT_OF_JOINTS : METRES_PER_RADIAN);
        double[] values = {linear.x(), linear.y(), linear.z(), turn.x(), turn.y(), turn.z()};
        for (int row = 0; row < values.length; row++) {
            matrix.set(row, column, values[row]);
        }
    }
}

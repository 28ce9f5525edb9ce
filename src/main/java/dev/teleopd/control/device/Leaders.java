package dev.teleopd.control.device;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.CombinedInput;
import dev.teleopd.control.Event;
import dev.teleopd.control.InputDevice;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.Side;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Devices that know their own pose: VR controllers and leader arms. */
public final class Leaders implements InputDevice {
    /** Beyond a hand's, since a leader arm's travel arrives scaled. A glitch of a sensor is faster still. */
    private static final double MAX_METRES_PER_SECOND = 5;

    private static final double MAX_RADIANS_PER_SECOND = 20;
    private static final double MIN_PERIOD_SECONDS = 1.0 / 60;

    /**
     * One side's device.
     *
     * @param pose empty while it only works the gripper
     * @param hold changes whenever the device takes hold anew, so that a clutch counts even if its messages were lost
     * @param gripper from 0, closed, to 1, open
     * @param joints of a leader arm. An arm of the same kind follows these instead of the pose
     */
    public record Lead(
            Optional<Pose> pose, CombinedInput.Axes axes, int hold, double gripper, Optional<Joints> joints) {
        public Lead(Optional<Pose> pose, CombinedInput.Axes axes, int hold, double gripper) {
            this(pose, axes, hold, gripper, Optional.empty());
        }

        /** Whether it is the same grip as the last one, moved no faster than a hand can. */
        boolean continues(Lead last, double seconds) {
            double time = Math.max(seconds, MIN_PERIOD_SECONDS);
            return hold == last.hold
                    && axes == last.axes
                    && isNear(last, MAX_METRES_PER_SECOND * time, MAX_RADIANS_PER_SECOND * time);
        }

        boolean isNear(Lead other, double metres, double radians) {
            return pose.isPresent()
                    && other.pose.isPresent()
                    && pose.get().isNear(other.pose.get(), metres, radians)
                    && joints.map(own -> other.joints
                                    .filter(its -> own.isNear(its, radians))
                                    .isPresent())
                            .orElse(other.joints.isEmpty());
        }

        /** {@code grip} is the {@code hold} of {@link CombinedInput.OfArm#follow}. */
        void addTo(CombinedInput combined, Side side, Object device, Object grip) {
            CombinedInput.OfArm arm = combined.arm(side);
            if (pose.isPresent() && combined.robot().has(side)) {
                joints.flatMap(values -> values.fittedTo(combined.robot(), side))
                        .ifPresentOrElse(
                                values -> arm.followJoints(grip, values), () -> arm.follow(grip, pose.get(), axes));
            }
            arm.openGripperTo(device, gripper);
        }
    }

    /**
     * A leader arm's joints.
     *
     * @param kind as a profile's {@code leader_kind}, such as {@code so}
     * @param radians by the motors' names, without an arm's prefix and without the gripper
     */
    public record Joints(String kind, Map<String, Double> radians) {
        public Joints {
            radians = Map.copyOf(radians);
            if (!radians.values().stream().allMatch(Double::isFinite)) {
                throw new IllegalArgumentException("a leader's joints must be finite");
            }
        }

        /** The values for an arm that takes joint targets, is of this kind, and has a motor here for each of its joints. */
        private Optional<List<Double>> fittedTo(RobotProfile robot, Side side) {
            if (!robot.takesJoints()
                    || robot.arm(side)
                            .leaderKind()
                            .filter(kind::equalsIgnoreCase)
                            .isEmpty()) {
                return Optional.empty();
            }
            List<Joint> joints = robot.arm(side).chain().movingJoints();
            List<Double> values = joints.stream()
                    .flatMap(joint -> valueOf(joint.name()).stream())
                    .toList();
            return Optional.of(values).filter(found -> found.size() == joints.size());
        }

        private Optional<Double> valueOf(String joint) {
            return Optional.ofNullable(radians.get(joint))
                    .or(() -> Optional.ofNullable(radians.get(joint.substring(joint.indexOf('_') + 1))));
        }

        private boolean isNear(Joints other, double by) {
            return kind.equals(other.kind)
                    && radians.keySet().equals(other.radians.keySet())
                    && radians.entrySet().stream()
                            .allMatch(joint ->
                                    Math.abs(joint.getValue() - requireNonNull(other.radians.get(joint.getKey())))
                                            <= by);
        }
    }

    /** {@code sentAt} is in seconds on the sender's clock. */
    public record Reading(double sentAt, Map<Side, Lead> leads) implements Event.Input {}

    /**
     * The leader arms on the daemon's host. Post one with {@code Control.post}, from any thread, after each read of the
     * servos and at least ten times a second, whatever the mode.
     *
     * <ul>
     *   <li>One reading holds all sides. Leave out a side whose read failed, or post nothing: its arm then holds.
     *   <li>Give each side its pose and its joints, with a constant {@code hold}. There is no gesture to detect: a side
     *       takes hold once it has been moved, and lets go at each change of mode, after a pause in its readings, and when another device moves its arm.
     *   <li>{@code readAt} is in seconds on the daemon's clock.
     * </ul>
     *
     * It is no sign of life from the operator, and moves nothing until the operator has engaged.
     */
    public record HostReading(double readAt, Map<Side, Lead> leads) implements Event.HostInput {}

    private final SenderClock sender;
    private final LatestInput<Reading> newest;
    private final Map<Side, Object> holds = new EnumMap<>(Side.class);
    /** The holds that were there when the mode began. Any other is a new grip. */
    private Set<Object> oldHolds = Set.of();

    Leaders(double timeout) {
        this.sender = new SenderClock(timeout);
        this.newest = new LatestInput<>(timeout);
    }

    @Override
    public void accept(Event.Input input, double now) {
        if (input instanceof Reading reading && sender.isCurrent(reading.sentAt(), now)) {
            Optional<Reading> before = newest.at(now);
            reading.leads().keySet().stream()
                    .filter(side -> before.filter(last -> continues(last, reading, side))
                            .isEmpty())
                    .forEach(side -> holds.put(side, new Object()));
            newest.put(reading, now);
        }
    }

    @Override
    public void engaged(double now) {
        oldHolds = Set.copyOf(holds.values());
    }

    @Override
    public void contribute(CombinedInput combined, double now) {
        newest.at(now)
                .ifPresent(reading -> reading.leads().forEach((side, lead) -> {
                    lead.addTo(combined, side, this, requireNonNull(holds.get(side)));
                    if (combined.robot().has(side) && lead.pose().isPresent() && !oldHolds.contains(holds.get(side))) {
                        combined.takeOver();
                    }
                }));
    }

    private static boolean continues(Reading last, Reading next, Side side) {
        Lead from = last.leads().get(side);
        return from != null && requireNonNull(next.leads().get(side)).continues(from, next.sentAt() - last.sentAt());
    }
}

package dev.teleopd.control.device;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.CombinedInput;
import dev.teleopd.control.Event;
import dev.teleopd.control.InputDevice;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.Side;
import java.util.EnumMap;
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
     */
    public record Lead(Optional<Pose> pose, CombinedInput.Axes axes, int hold, double gripper) {}

    /** {@code sentAt} is in seconds on the sender's clock. */
    public record Reading(double sentAt, Map<Side, Lead> leads) implements Event.Input {}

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
                    lead.pose()
                            .ifPresent(pose ->
                                    combined.arm(side).follow(requireNonNull(holds.get(side)), pose, lead.axes()));
                    combined.arm(side).openGripperTo(this, lead.gripper());
                    if (combined.robot().has(side) && lead.pose().isPresent() && !oldHolds.contains(holds.get(side))) {
                        combined.takeOver();
                    }
                }));
    }

    private static boolean continues(Reading last, Reading next, Side side) {
        Lead from = last.leads().get(side);
        Lead to = requireNonNull(next.leads().get(side));
        double seconds = Math.max(next.sentAt() - last.sentAt(), MIN_PERIOD_SECONDS);
        return from != null
                && from.hold() == to.hold()
                && from.axes() == to.axes()
                && from.pose().isPresent()
                && to.pose().isPresent()
                && from.pose()
                        .get()
                        .isNear(to.pose().get(), MAX_METRES_PER_SECOND * seconds, MAX_RADIANS_PER_SECOND * seconds);
    }
}

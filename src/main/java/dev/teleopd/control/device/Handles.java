package dev.teleopd.control.device;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.CombinedInput;
import dev.teleopd.control.Event;
import dev.teleopd.control.InputDevice;
import dev.teleopd.control.Precision;
import dev.teleopd.control.tracking.HandleShape;
import dev.teleopd.control.tracking.HandleTracker;
import dev.teleopd.control.tracking.MarkerFrame;
import dev.teleopd.control.tracking.TrackedPose;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.robot.Side;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The two marker handles, seen by the operator's webcam. */
public final class Handles implements InputDevice {
    /** How long a handle is followed without a break before it may lead an arm. A backlog has drained by then. */
    private static final double STEADY_SECONDS = 0.15;

    /** The frame rates that a webcam without time stamps is believed to have. */
    private static final Range FRAME_PERIODS = new Range(1.0 / 60, 1.0 / 15);

    /** One webcam frame; {@code capturedAt} is in seconds on the sender's clock, where it gives one. While {@code clutch} is set, the handles are tracked but lead nothing. */
    public record Reading(MarkerFrame frame, OptionalDouble capturedAt, boolean clutch) implements Event.Input {}

    private final double timeout;
    private final SenderClock sender;
    private final Map<Side, Hand> hands = new EnumMap<>(Side.class);
    private double framePeriod = 1.0 / 30;
    private double arrivedAt = Double.NEGATIVE_INFINITY;
    private double frameTime;
    private boolean clutch;
    private OptionalDouble lastStamp = OptionalDouble.empty();

    Handles(HandleShape shape, double timeout) {
        this.timeout = timeout;
        this.sender = new SenderClock(timeout);
        hands.put(Side.LEFT, new Hand(new HandleTracker(shape.left(), timeout)));
        hands.put(Side.RIGHT, new Hand(new HandleTracker(shape.right(), timeout)));
    }

    @Override
    public void accept(Event.Input input, double now) {
        if (input instanceof Reading reading
                && reading.capturedAt().stream().allMatch(stamp -> sender.isCurrent(stamp, now))) {
            frameTime += secondsSinceLastFrame(reading.capturedAt(), now);
            hands.values().forEach(hand -> hand.see(reading.frame(), now));
            clutch = reading.clutch();
        }
    }

    @Override
    public void contribute(CombinedInput combined, double now) {
        hands.forEach((side, hand) -> hand.steadyPose(now)
                .filter(pose -> !clutch)
                .ifPresent(pose -> combined.arm(side)
                        .follow(
                                hand,
                                combined.precision() == Precision.RAW ? pose.raw() : pose.smooth(),
                                CombinedInput.Axes.OWN)));
    }

    @Override
    public Optional<Pose> handInView(Side side, double now) {
        return requireNonNull(hands.get(side)).steadyPose(now).map(TrackedPose::smooth);
    }

    /** Messages bunch in transit, so without stamps two frames are taken to be at least a period apart. */
    private double secondsSinceLastFrame(OptionalDouble stamp, double now) {
        double gap = Math.min(now - arrivedAt, 2 * timeout);
        double seconds = stamp.isPresent() && lastStamp.isPresent()
                ? Math.min(stamp.getAsDouble() - lastStamp.getAsDouble(), 2 * timeout)
                : Math.max(gap, framePeriod);
        if (gap < timeout) {
            framePeriod = FRAME_PERIODS.clamp(framePeriod + 0.05 * (gap - framePeriod));
        }
        arrivedAt = now;
        lastStamp = stamp;
        return seconds;
    }

    private final class Hand {
        private final HandleTracker tracker;
        private @Nullable TrackedPose pose;
        private double seenAt = Double.NEGATIVE_INFINITY;
        private double unbrokenSince;

        Hand(HandleTracker tracker) {
            this.tracker = tracker;
        }

        void see(MarkerFrame frame, double now) {
            tracker.update(frame, frameTime).ifPresent(tracked -> {
                if (!tracked.continuous() || now - seenAt >= timeout) {
                    unbrokenSince = now;
                }
                pose = tracked;
                seenAt = now;
            });
        }

        Optional<TrackedPose> steadyPose(double now) {
            return now - seenAt < timeout && seenAt - unbrokenSince >= STEADY_SECONDS
                    ? Optional.ofNullable(pose)
                    : Optional.empty();
        }
    }
}

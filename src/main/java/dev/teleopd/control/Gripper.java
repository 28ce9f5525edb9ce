package dev.teleopd.control;

import dev.teleopd.geometry.Range;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import org.jspecify.annotations.Nullable;

/**
 * One gripper and its lock. Openings are fractions: 0 is closed, 1 is open. Fingers that an object holds apart squeeze
 * only while their goal is narrower, so the goal is kept, and never replaced by the measurement.
 */
final class Gripper {
    private static final double JOG_METRES_PER_SECOND = 0.1;
    private static final double PLAY_METRES_PER_SECOND = 0.3;
    private static final double READY_ABOVE = 0.9;
    /** How near a pedal or a trigger must come to a kept opening. Any more on the open side would loosen the grip. */
    private static final Range PICK_UP = new Range(-0.05, 0.01);
    /** Fingers that have gone this much further from their goal than they were have been moved by somebody. */
    private static final double MOVED_BY_HAND = 0.2;

    private final Side side;
    private final double openMetres;
    private final ControlOutputs outputs;
    /** A few false reports must not pass for fingers that somebody has moved. */
    private final Debouncer<Double> readings = new Debouncer<>((a, b) -> Math.abs(a - b), 0.03, 0.5);

    private Status.Lock lock = Status.Lock.UNLOCKED;
    private double opening = 1;
    /** What the operator asks for; it differs from the opening only while locked. */
    private double asked = 1;
    /** Whether the opening is a goal of ours. Until then it follows the robot. */
    private boolean commanded;
    /** What the robot holds until then, which may be wider than the profile's "open". */
    private double heldMetres;
    /** Whether the robot has surely been sent it. */
    private boolean sent;

    private double leastMiss = Double.POSITIVE_INFINITY;
    /** The pedal or trigger of the last step. */
    private @Nullable Object source;
    /** While set, a pedal or a trigger counts only once it has come to the present opening. */
    private boolean keepingHold;
    /** The side from which it comes. */
    private double lastMiss;

    Gripper(Side side, double openMetres, ControlOutputs outputs) {
        this.side = side;
        this.openMetres = openMetres;
        this.heldMetres = openMetres;
        this.outputs = outputs;
    }

    double opening() {
        return opening;
    }

    Status.Lock lockState() {
        return lock;
    }

    /** Whether a pedal or a trigger is passed over, because it would open the gripper or has yet to come to it. */
    boolean isKeepingHold() {
        return keepingHold && source != null && lock == Status.Lock.UNLOCKED;
    }

    void measure(RobotState state, boolean engaged, double now) {
        state.gripper(side).ifPresent(metres -> {
            double measured = Range.UNIT.clamp(metres / openMetres);
            double miss = Math.abs(measured - opening);
            if (readings.takes(measured, now)) {
                leastMiss = Math.min(leastMiss, miss);
                commanded &= engaged || miss <= leastMiss + MOVED_BY_HAND;
            }
            if (!commanded && lock == Status.Lock.UNLOCKED) {
                heldMetres = state.targets().gripper(side).orElse(metres);
                opening = Range.UNIT.clamp(heldMetres / openMetres);
                asked = opening;
                sent = false;
            }
        });
    }

    /** A pedal or a trigger may be let go meanwhile. */
    void disengage() {
        source = null;
    }

    /** The robot may have lost what it was sent. */
    void sendAgain() {
        sent = false;
    }

    void obey(CombinedInput.OfArm combined, double seconds) {
        CombinedInput.Opening wanted = combined.opening;
        if (wanted != null && !wanted.source().equals(source)) {
            keepHold(keepingHold && lastMiss <= 0 ? 0 : 1);
        }
        source = wanted == null ? null : wanted.source();
        if (combined.gripperSpeed != 0) {
            ask(asked + Range.SIGNED_UNIT.clamp(combined.gripperSpeed) * seconds * JOG_METRES_PER_SECOND / openMetres);
            keepHold(0);
        } else if (wanted != null && (lock != Status.Lock.UNLOCKED || picksUp(wanted.fraction()))) {
            keepingHold = false;
            ask(wanted.fraction());
        }
    }

    /** A released pedal means open, and must not drop what a policy or a motion has picked up. */
    void play(double metres, double seconds) {
        double step = PLAY_METRES_PER_SECOND * seconds / openMetres;
        if (lock == Status.Lock.UNLOCKED) {
            ask(new Range(opening - step, opening + step).clamp(metres / openMetres));
        }
        keepHold(0);
    }

    /** A locked gripper is as near as it will come. */
    boolean hasReached(double metres) {
        return lock != Status.Lock.UNLOCKED || Math.abs(Range.UNIT.clamp(metres / openMetres) - opening) < 1e-6;
    }

    double openingMetres() {
        return commanded || lock != Status.Lock.UNLOCKED ? opening * openMetres : heldMetres;
    }

    void lock() {
        changeLock(Status.Lock.LOCKED);
    }

    void unlockAndOpen() {
        if (lock != Status.Lock.UNLOCKED) {
            changeLock(Status.Lock.UNLOCKED);
        }
        keepingHold = false;
        sendAgain();
        ask(1);
    }

    /** From side 1, that of open, whatever closes counts at once. From 0, the next input says which side it comes from. */
    private void keepHold(double fromSide) {
        keepingHold = true;
        lastMiss = fromSide;
    }

    private boolean picksUp(double fraction) {
        double miss = Range.UNIT.clamp(fraction) - opening;
        keepingHold &= !PICK_UP.contains(miss) && miss * lastMiss >= 0;
        lastMiss = miss;
        return !keepingHold;
    }

    private void ask(double fraction) {
        asked = Range.UNIT.clamp(fraction);
        if (lock == Status.Lock.LOCKED && asked > READY_ABOVE) {
            changeLock(Status.Lock.READY_TO_UNLOCK);
        }
        if (lock == Status.Lock.READY_TO_UNLOCK && asked <= opening) {
            changeLock(Status.Lock.UNLOCKED);
        }
        if (lock == Status.Lock.UNLOCKED && (asked != opening || !sent)) {
            opening = asked;
            commanded = true;
            sent = true;
            leastMiss = Double.POSITIVE_INFINITY;
            outputs.send(new RobotCommand.Grip(side, opening * openMetres));
        }
    }

    private void changeLock(Status.Lock next) {
        lock = next;
        outputs.report(new Notice.GripperLock(side, lock));
    }
}

package dev.teleopd.control;

import dev.teleopd.geometry.Range;
import dev.teleopd.robot.Side;

/** One gripper and its lock. Openings are fractions: 0 is closed, 1 is open. */
final class Gripper {
    private static final double JOG_METRES_PER_SECOND = 0.1;
    private static final double PLAY_METRES_PER_SECOND = 0.3;
    private static final double READY_ABOVE = 0.9;
    private static final double PICK_UP_WITHIN = 0.05;

    private final Side side;
    private final double openMetres;
    private final Outputs outputs;
    private Status.Lock lock = Status.Lock.UNLOCKED;
    private double opening = 1;
    /** What the operator asks for; it differs from the opening only while locked. */
    private double asked = 1;
    /** Whether the robot has been sent the present opening. */
    private boolean commanded;
    /** While set, a pedal or a trigger counts only once it has come to the present opening. */
    private boolean keepingHold;
    /** The side from which it comes. */
    private double lastMiss;

    Gripper(Side side, double openMetres, Outputs outputs) {
        this.side = side;
        this.openMetres = openMetres;
        this.outputs = outputs;
    }

    double opening() {
        return opening;
    }

    Status.Lock lockState() {
        return lock;
    }

    /** Once commanded, the measurement is not adopted: fingers that an object holds apart must keep squeezing. */
    void measure(double metres) {
        if (!commanded && lock == Status.Lock.UNLOCKED) {
            opening = Range.UNIT.clamp(metres / openMetres);
            asked = opening;
        }
    }

    /** The robot may have lost what it was sent. */
    void forgetCommand() {
        commanded = false;
    }

    void obey(Demand.OfArm demand, double seconds) {
        if (demand.opening != null && picksUp(demand.opening)) {
            ask(demand.opening);
        } else if (demand.gripperSpeed != 0) {
            ask(asked + Range.SIGNED_UNIT.clamp(demand.gripperSpeed) * seconds * JOG_METRES_PER_SECOND / openMetres);
        }
    }

    /** A released pedal means open, and must not drop what a policy or a motion has picked up. */
    void play(double metres, double seconds) {
        double step = PLAY_METRES_PER_SECOND * seconds / openMetres;
        if (lock == Status.Lock.UNLOCKED) {
            ask(new Range(opening - step, opening + step).clamp(metres / openMetres));
        }
        keepingHold = true;
        lastMiss = 0;
    }

    /** A locked gripper is as near as it will come. */
    boolean hasReached(double metres) {
        return lock != Status.Lock.UNLOCKED || Math.abs(Range.UNIT.clamp(metres / openMetres) - opening) < 1e-6;
    }

    double openingMetres() {
        return opening * openMetres;
    }

    void lock() {
        changeLock(Status.Lock.LOCKED, "Locked, release your pedal to unlock");
    }

    void unlockAndOpen() {
        if (lock != Status.Lock.UNLOCKED) {
            changeLock(Status.Lock.UNLOCKED, "Unlocked");
        }
        keepingHold = false;
        forgetCommand();
        ask(1);
    }

    private boolean picksUp(double fraction) {
        double miss = Range.UNIT.clamp(fraction) - opening;
        keepingHold &= Math.abs(miss) > PICK_UP_WITHIN && miss * lastMiss >= 0;
        lastMiss = miss;
        return !keepingHold;
    }

    private void ask(double fraction) {
        asked = Range.UNIT.clamp(fraction);
        if (lock == Status.Lock.LOCKED && asked > READY_ABOVE) {
            changeLock(Status.Lock.READY_TO_UNLOCK, "Locked (Ready to Unlock)");
        }
        if (lock == Status.Lock.READY_TO_UNLOCK && asked <= opening) {
            changeLock(Status.Lock.UNLOCKED, "Unlocked");
        }
        if (lock == Status.Lock.UNLOCKED && (asked != opening || !commanded)) {
            opening = asked;
            commanded = true;
            outputs.send(new RobotCommand.Grip(side, opening * openMetres));
        }
    }

    private void changeLock(Status.Lock next, String text) {
        lock = next;
        outputs.say((side == Side.LEFT ? "Left" : "Right") + " Gripper Lock: " + text);
    }
}

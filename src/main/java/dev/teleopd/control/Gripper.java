package dev.teleopd.control;

import dev.teleopd.geometry.Range;
import dev.teleopd.robot.Side;

/** One gripper and its lock. Openings are fractions: 0 is closed, 1 is open. */
final class Gripper {
    private static final double JOG_METRES_PER_SECOND = 0.1;
    private static final double READY_ABOVE = 0.9;

    private final Side side;
    private final double openMetres;
    private final Outputs outputs;
    private Status.Lock lock = Status.Lock.UNLOCKED;
    private double opening = 1;
    /** What the operator asks for; it differs from the opening only while locked. */
    private double asked = 1;
    /** Whether the robot has been sent the present opening. */
    private boolean commanded;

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
        if (demand.opening != null) {
            ask(demand.opening);
        } else if (demand.gripperSpeed != 0) {
            ask(asked + Range.SIGNED_UNIT.clamp(demand.gripperSpeed) * seconds * JOG_METRES_PER_SECOND / openMetres);
        }
    }

    void lock() {
        changeLock(Status.Lock.LOCKED, "Locked, release your pedal to unlock");
    }

    void unlockAndOpen() {
        if (lock != Status.Lock.UNLOCKED) {
            changeLock(Status.Lock.UNLOCKED, "Unlocked");
        }
        forgetCommand();
        ask(1);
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

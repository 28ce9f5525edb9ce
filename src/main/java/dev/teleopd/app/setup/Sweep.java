package dev.teleopd.app.setup;

import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import dev.teleopd.hardware.driver.feetech.model.Calibration;

/** A joint's middle pose and the range that it was moved through, in encoder ticks that run on beyond 0 and 4095. */
record Sweep(int middle, int low, int high) {
    private static final int TURN = ServoBus.TICKS_PER_TURN;
    private static final int CENTRE_TICKS = 2047;
    /** A joint can be pressed a little beyond its swept range, and must not wrap there. */
    private static final int WRAP_MARGIN_TICKS = 64;

    static Sweep at(int encoder) {
        return new Sweep(encoder, encoder, encoder);
    }

    /** The shortest signed way from one reading to another. */
    static int distance(int from, int to) {
        return Math.floorMod(to - from + TURN / 2, TURN) - TURN / 2;
    }

    static long degrees(double ticks) {
        return Math.round(ticks * 360 / TURN);
    }

    /** A joint moves less than a turn, so of the places that a reading may stand for it is the nearest to the range. */
    int unwrap(int encoder) {
        return centre() + distance(centre(), encoder);
    }

    Sweep including(int encoder) {
        int ticks = unwrap(encoder);
        return new Sweep(middle, Math.min(low, ticks), Math.max(high, ticks));
    }

    Sweep withMiddle(int encoder) {
        Sweep wider = including(encoder);
        return new Sweep(unwrap(encoder), wider.low, wider.high);
    }

    int span() {
        return high - low;
    }

    int centre() {
        return Math.floorDiv(low + high, 2);
    }

    /** Whether no offset could keep it clear of 0/4095. */
    boolean isWholeTurn() {
        return span() > TURN - 2 * WRAP_MARGIN_TICKS - 4;
    }

    /** Whether the range would reach 0/4095 if the middle pose were to read 2047. */
    boolean wraps() {
        return Math.max(middle - low, high - middle) > CENTRE_TICKS - WRAP_MARGIN_TICKS;
    }

    /** What LeRobot would store, except that a range that {@link #wraps} is centred. Its zero is the same. */
    Calibration.Motor motor(int id) {
        int pose = wraps() ? centre() : middle;
        int offset = offset(pose);
        int reads = Math.floorMod(pose, TURN) - offset;
        return new Calibration.Motor(id, offset, reads + low - pose, reads + high - pose);
    }

    /** For a joint without stops, whose zero is the middle pose. */
    Calibration.Motor fullTurnMotor(int id) {
        return new Calibration.Motor(id, offset(middle), 0, Calibration.MAX_TICKS);
    }

    private static int offset(int pose) {
        return Math.min(CENTRE_TICKS, Math.floorMod(pose, TURN) - CENTRE_TICKS);
    }
}

package dev.teleopd.hardware.driver.feetech.bus;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** The port works, but servos did not answer as they should. Any other {@link IOException} of a bus is its port's. */
public final class BusException extends IOException {
    private static final long serialVersionUID = 1;

    private static final int MAX_NAMED = 4;

    /** What came in place of a good reply. */
    public enum Flaw {
        NOTHING("no answer", "Check the cable that leads to it, and that it has its id"),
        NOTHING_AT_ALL(
                "no answer", "Check that the board has its power supply as well as USB, and the first servo's cable"),
        CHECKSUM("damaged answers", "Check the servo cables and the power supply, and that no two servos share an id"),
        SHORT("answers that are cut short", "Check the servo cables, and try another USB cable"),
        LATE(
                "late answers",
                "Plug the board straight into the computer, without a hub, and lighten the computer's load");

        private final String cause;
        private final String cure;

        Flaw(String cause, String cure) {
            this.cause = cause;
            this.cure = cure;
        }
    }

    private final Flaw flaw;
    private final int[] ids;

    BusException(Flaw flaw, List<Integer> ids) {
        this.flaw = flaw;
        this.ids = ids.stream().mapToInt(Integer::intValue).toArray();
    }

    public Flaw flaw() {
        return flaw;
    }

    /** Whether this servo's reply was missing. */
    public boolean concerns(int id) {
        return Arrays.stream(ids).anyMatch(one -> one == id);
    }

    @Override
    public String getMessage() {
        return describe("arm", id -> "with id " + id);
    }

    /** The cause and the cure, with the arm and its servos under these names. */
    public String describe(String arm, IntFunction<String> name) {
        String names = Arrays.stream(ids).mapToObj(name).collect(Collectors.joining(", "));
        String servos = ids.length == 0 || ids.length > MAX_NAMED ? "servos give " : "servos " + names + " give ";
        return "The " + arm + "'s " + (ids.length == 1 ? "servo " + names + " gives " : servos) + flaw.cause + ". "
                + flaw.cure;
    }
}

package dev.teleopd.hardware.driver.feetech;

import static java.util.Objects.requireNonNull;

import dev.teleopd.hardware.driver.feetech.bus.BusException;
import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.bus.Reply;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import dev.teleopd.hardware.serial.SerialLine;
import dev.teleopd.support.Clock;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps reading one arm's servos: opens the port, shakes hands, and starts again after a failure. One thread owns it. */
final class BusConnection implements AutoCloseable {
    /** Less than a servo takes to restart, so that no goal reaches one that has lost its power unnoticed. */
    private static final double MAX_GAP_SECONDS = 0.12;

    private static final double RETRY_SECONDS = 0.5;

    /** All servos' registers from {@link Register#TORQUE_ENABLE} to {@link Register#STATUS}, by id. */
    record Reading(Calibration calibration, Map<Integer, Reply> replies) {
        Reply of(int id) {
            return requireNonNull(replies.get(id));
        }

        /** Within one turn, whatever the servo's {@link Register#PHASE}. */
        int position(int id) {
            return Math.floorMod(of(id).get(Register.POSITION), ServoBus.TICKS_PER_TURN);
        }

        boolean hasTorque(int id) {
            return of(id).get(Register.TORQUE_ENABLE) != 0;
        }
    }

    private final ArmSettings arm;
    private final SerialLine.Opener opener;
    private final Clock clock;
    private final Consumer<String> warnings;
    /** Once an arm has answered, its port stays. Otherwise a pulled cable could hand its goals to another arm. */
    private @Nullable Path knownPort;

    private @Nullable Path port;
    private @Nullable ServoBus bus;
    private @Nullable Calibration calibration;
    private Optional<String> note = Optional.empty();
    private double retryAt = Double.NEGATIVE_INFINITY;
    private double readAt;

    BusConnection(ArmSettings arm, SerialLine.Opener opener, Clock clock, Consumer<String> warnings) {
        this.arm = arm;
        this.opener = opener;
        this.clock = clock;
        this.warnings = warnings;
    }

    /** From the last handshake. */
    Optional<String> note() {
        return note;
    }

    /** Empty while the port is closed. */
    Optional<ServoBus> bus() {
        return Optional.ofNullable(bus);
    }

    /**
     * Empty if there is nothing to tell yet. After an exception, call {@link #failed}.
     *
     * @param first is given the open bus before each handshake
     */
    Optional<Reading> poll(Consumer<ServoBus> first) throws IOException {
        if (clock.seconds() < retryAt) {
            return Optional.empty();
        }
        if (bus == null) {
            port = knownPort != null ? knownPort : arm.port().find();
            bus = new ServoBus(opener.open(port, ServoBus.BAUD_RATES.get(0)), clock);
        }
        ServoBus open = bus;
        if (calibration == null) {
            first.accept(open);
            Handshake.Result result = new Handshake(arm).run(open, knownPort != null);
            calibration = result.calibration();
            note = result.note();
            note.ifPresent(warnings);
            knownPort = port;
            readAt = clock.seconds();
            return Optional.empty();
        }
        try {
            // Always the same registers, so that a late reply cannot be taken for others.
            Reading reading =
                    new Reading(calibration, open.poll(arm.bus().ids(), Register.TORQUE_ENABLE, Register.STATUS));
            readAt = clock.seconds();
            return Optional.of(reading);
        } catch (BusException e) {
            if (clock.seconds() - readAt > MAX_GAP_SECONDS) {
                throw e;
            }
            warnings.accept(describe(e));
            return Optional.empty();
        }
    }

    /** Returns the cause and the cure. The port stays open unless it failed itself, since opening one restarts some devices. */
    String failed(IOException failure) {
        calibration = null;
        retryAt = clock.seconds() + RETRY_SECONDS;
        if (!(failure instanceof BusException || failure instanceof SetupNeededException)) {
            close();
        }
        return describe(failure);
    }

    @Override
    public void close() {
        bus().ifPresent(ServoBus::close);
        bus = null;
    }

    private String describe(IOException failure) {
        return failure instanceof BusException servos
                ? servos.describe(arm.label(), arm.bus()::nameOf)
                : String.valueOf(failure.getMessage());
    }
}

package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.hardware.serial.SerialLine;
import dev.teleopd.testing.StepClock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Comparator;
import java.util.PriorityQueue;

/** A serial line to an emulated bus, without a port. Waiting for a reply steps the clock. */
public final class EmulatedLine implements SerialLine {
    private final EmulatedBus bus;
    private final StepClock clock;
    private final PriorityQueue<EmulatedBus.Reply> coming =
            new PriorityQueue<>(Comparator.comparingDouble(EmulatedBus.Reply::due));
    private boolean open = true;

    public EmulatedLine(EmulatedBus bus, StepClock clock, int baudRate) {
        this.bus = bus;
        this.clock = clock;
        bus.setBaud(baudRate);
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        checkOpen();
        coming.addAll(bus.receive(bytes));
    }

    @Override
    public byte[] read(double timeoutSeconds) throws IOException {
        checkOpen();
        double until = coming.isEmpty() ? timeoutSeconds : coming.element().due() + 1e-6 - clock.seconds();
        clock.advance(Math.max(0, Math.min(until, timeoutSeconds)));
        ByteArrayOutputStream arrived = new ByteArrayOutputStream();
        while (!coming.isEmpty() && coming.element().due() <= clock.seconds()) {
            arrived.writeBytes(coming.remove().bytes());
        }
        return arrived.toByteArray();
    }

    /** Also what pulling the cable does. */
    @Override
    public void close() {
        open = false;
    }

    private void checkOpen() throws IOException {
        if (!open) {
            throw new IOException("The USB connection was lost. Plug the cable in again");
        }
    }
}

package dev.teleopd.app.setup;

import dev.teleopd.hardware.driver.feetech.bus.BusException;
import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.serial.SerialLine;
import dev.teleopd.support.Clock;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The open ports. One that fails is closed, and opened again when it is next used. */
final class Buses implements AutoCloseable {
    interface Work<T> {
        T on(ServoBus bus) throws IOException;
    }

    private record Open(ServoBus bus, int baud) {}

    private final SerialLine.Opener opener;
    private final Clock clock;
    private final Map<String, Open> open = new HashMap<>();

    Buses(SerialLine.Opener opener, Clock clock) {
        this.opener = opener;
        this.clock = clock;
    }

    <T> T use(String port, Work<T> work) throws IOException {
        return use(port, ServoBus.BAUD_RATES.get(0), work);
    }

    <T> T use(String port, int baud, Work<T> work) throws IOException {
        Open line = open.get(port);
        if (line == null || line.baud() != baud) {
            close(port);
            line = new Open(new ServoBus(opener.open(Path.of(port), baud), clock), baud);
            open.put(port, line);
        }
        try {
            return work.on(line.bus());
        } catch (IOException e) {
            if (!(e instanceof BusException)) {
                close(port);
            }
            throw e;
        }
    }

    /** As {@link #use}, with the servos' names in a failure's message. */
    <T> T useArm(String port, BusProfile arm, Work<T> work) throws IOException {
        try {
            return use(port, work);
        } catch (BusException e) {
            throw new IOException(e.describe("arm", arm::nameOf), e);
        }
    }

    ArmReading read(String port, BusProfile arm) throws IOException {
        return useArm(port, arm, bus -> ArmReading.of(bus, arm));
    }

    /** Turns the torque off. The user must have been asked to hold the arm. */
    void release(String port, BusProfile arm) throws IOException {
        useArm(port, arm, bus -> {
            for (int id : arm.ids()) {
                bus.write(id, Register.TORQUE_ENABLE, 0);
            }
            return true;
        });
    }

    @Override
    public void close() {
        List.copyOf(open.keySet()).forEach(this::close);
    }

    private void close(String port) {
        Optional.ofNullable(open.remove(port)).ifPresent(line -> line.bus().close());
    }
}

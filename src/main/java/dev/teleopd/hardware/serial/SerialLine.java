package dev.teleopd.hardware.serial;

import java.io.IOException;
import java.nio.file.Path;

/** An open serial port, for one thread. The message of each {@link IOException} has the cause and the cure. */
public interface SerialLine extends AutoCloseable {
    /** {@link UsbSerialLine#open}, or an emulation. */
    @FunctionalInterface
    interface Opener {
        SerialLine open(Path port, int baudRate) throws IOException;
    }

    void write(byte[] bytes) throws IOException;

    /** Returns what has arrived as soon as anything has, or nothing once the time is up. */
    byte[] read(double timeoutSeconds) throws IOException;

    /** Bytes that have not yet left are lost. */
    @Override
    void close();
}

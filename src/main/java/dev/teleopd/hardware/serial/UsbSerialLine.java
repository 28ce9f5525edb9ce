package dev.teleopd.hardware.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** A real serial port, with 8 data bits, no parity and one stop bit. */
public final class UsbSerialLine implements SerialLine {
    /** jSerialComm rounds its own time-outs to 100 ms, so the port is polled. */
    private static final long POLL_NANOS = 250_000;

    private static final int EAGAIN = 11;
    private static final int EPERM = 1;
    private static final int EACCES = 13;
    private static final int EBUSY = 16;

    private final Path path;
    private final SerialPort port;
    private final byte[] buffer = new byte[1024];

    private UsbSerialLine(Path path, SerialPort port) {
        this.path = path;
        this.port = port;
    }

    public static SerialLine open(Path path, int baudRate) throws IOException {
        SerialLibrary.load();
        // Given a path that is not there, jSerialComm would try one of the same name under /dev.
        if (!Files.exists(path)) {
            throw missing(path);
        }
        if (Files.isRegularFile(path) || Files.isDirectory(path)) {
            throw new IOException(path + " is not a serial port. Name one such as /dev/ttyACM0");
        }
        // LeRobot takes no lock, so the lock below would not notice it.
        Optional<String> user = PortUsers.find(path);
        if (user.isPresent()) {
            throw busy(path, user.get());
        }
        try {
            SerialPort port = SerialPort.getCommPort(path.toString());
            port.setBaudRate(baudRate);
            if (!port.openPort(0)) {
                throw refused(path, port.getLastErrorCode());
            }
            SerialLine line = new UsbSerialLine(path, port);
            SerialLibrary.opened(line);
            return line;
        } catch (SerialPortInvalidPortException e) {
            throw missing(path);
        }
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        if (port.writeBytes(bytes, bytes.length) != bytes.length) {
            throw lost();
        }
    }

    @Override
    public byte[] read(double timeoutSeconds) throws IOException {
        long deadline = System.nanoTime() + Math.round(timeoutSeconds * 1e9);
        while (true) {
            // Decided before looking, so that a pause of this thread does not pass for silence on the line.
            boolean lastLook = deadline - System.nanoTime() <= 0;
            int waiting = port.bytesAvailable();
            int count = waiting > 0 ? port.readBytes(buffer, Math.min(waiting, buffer.length)) : waiting;
            if (count < 0) {
                throw lost();
            }
            if (count > 0 || lastLook) {
                return Arrays.copyOf(buffer, count);
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    @Override
    public void close() {
        port.closePort();
        SerialLibrary.closed(this);
    }

    private IOException lost() {
        return new IOException("The USB connection at " + path + " was lost. Plug the cable in again");
    }

    private static IOException missing(Path path) {
        return new IOException("There is nothing at " + path + ". Plug the arm's USB cable in");
    }

    private static IOException busy(Path path, String user) {
        return new IOException("The port " + path + " is in use by " + user + ". End that program");
    }

    static IOException refused(Path path, int errno) {
        return switch (errno) {
            case EAGAIN, EBUSY -> busy(path, "another program, such as LeRobot or a second teleopd");
            case EACCES, EPERM ->
                new IOException("This user may not open " + path + ". Run: sudo usermod -aG dialout "
                        + System.getProperty("user.name") + ", then log out and in again");
            default ->
                new IOException("Cannot open " + path + " as a serial port (error " + errno
                        + "). Plug its cable in again, and check that it is the arm's port");
        };
    }
}

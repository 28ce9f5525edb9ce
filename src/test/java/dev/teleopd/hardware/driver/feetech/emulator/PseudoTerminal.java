package dev.teleopd.hardware.driver.feetech.emulator;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.file.Path;

/** The device's end of a Linux pseudo-terminal. For one thread. */
final class PseudoTerminal implements AutoCloseable {
    private static final long TCGETS2 = 0x802C542AL;
    private static final int OUTPUT_SPEED_OFFSET = 40;
    private static final int F_SETFD = 2;
    private static final int F_SETFL = 4;
    private static final int FD_CLOEXEC = 1;
    private static final int O_NONBLOCK = 0x800;
    private static final short POLLIN = 1;

    static {
        // Older C libraries have openpty here; newer ones keep this library as a way to their own.
        Native.register(PseudoTerminal.class, NativeLibrary.getInstance("libutil.so.1"));
    }

    private final int master;

    /** Kept open, since the master would otherwise report a hang-up until the next client comes. */
    private final int slave;

    private final Path device;
    private final Memory scratch = new Memory(4096);
    private final Memory timeout = new Memory(16);

    PseudoTerminal() throws IOException {
        int[] masterOut = {0};
        int[] slaveOut = {0};
        if (openpty(masterOut, slaveOut, scratch, Pointer.NULL, Pointer.NULL) != 0) {
            throw new IOException("openpty failed with error " + Native.getLastError());
        }
        master = masterOut[0];
        slave = slaveOut[0];
        device = Path.of(scratch.getString(0));
        tcgetattr(slave, scratch);
        cfmakeraw(scratch);
        tcsetattr(slave, 0, scratch);
        fcntl(master, F_SETFL, O_NONBLOCK);
        fcntl(master, F_SETFD, FD_CLOEXEC);
        fcntl(slave, F_SETFD, FD_CLOEXEC);
    }

    Path device() {
        return device;
    }

    /** The rate that the client has set. */
    int baud() {
        ioctl(slave, TCGETS2, scratch);
        return scratch.getInt(OUTPUT_SPEED_OFFSET);
    }

    /** What the client has sent, or nothing after the time. */
    byte[] receive(double seconds) {
        scratch.setInt(0, master);
        scratch.setShort(4, POLLIN);
        timeout.setLong(0, 0);
        timeout.setLong(8, (long) (Math.max(0, Math.min(0.9, seconds)) * 1e9));
        long count = ppoll(scratch, 1, timeout, Pointer.NULL) > 0 ? read(master, scratch, scratch.size()) : 0;
        return count > 0 ? scratch.getByteArray(0, (int) count) : new byte[0];
    }

    /** What a client does not read is lost, as on a serial line. */
    void send(byte[] bytes) {
        write(master, bytes, bytes.length);
    }

    @Override
    public void close() {
        close(slave);
        close(master);
    }

    private static native int openpty(int[] master, int[] slave, Pointer name, Pointer settings, Pointer size);

    private static native int tcgetattr(int file, Pointer settings);

    private static native void cfmakeraw(Pointer settings);

    private static native int tcsetattr(int file, int when, Pointer settings);

    private static native int fcntl(int file, int command, int argument);

    private static native int ioctl(int file, long request, Pointer argument);

    private static native int ppoll(Pointer files, long count, Pointer timeout, Pointer signals);

    private static native long read(int file, Pointer buffer, long count);

    private static native long write(int file, byte[] buffer, long count);

    private static native int close(int file);
}

package dev.teleopd.hardware.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.teleopd.support.Clock;
import dev.teleopd.support.LoopPacer;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Loads jSerialComm, and keeps it from closing the ports at exit while their owners still have something to write. */
public final class SerialLibrary {
    /** Enough to park an arm. */
    private static final double MAX_EXIT_SECONDS = 12;

    private static final int SIGHUP = 1;
    private static final int MAX_SIGACTION_BYTES = 256;

    private static final Set<SerialLine> OPEN = ConcurrentHashMap.newKeySet();
    private static volatile boolean exiting;
    private static boolean loaded;

    private SerialLibrary() {}

    /** Whether the JVM is ending. Whoever has a port open should then write its last bytes, and close it. */
    public static boolean isExiting() {
        return exiting;
    }

    /** Left to itself, jSerialComm would load whatever anybody has put into /tmp/jSerialComm. */
    static synchronized void load() throws IOException {
        if (loaded) {
            return;
        }
        boolean mac = System.getProperty("os.name").startsWith("Mac");
        String arm = mac ? "aarch64" : "armv8_64";
        String processor = System.getProperty("os.arch").equals("aarch64") ? arm : "x86_64";
        String name = mac ? "libjSerialComm.jnilib" : "libjSerialComm.so";
        Path directory = Files.createTempDirectory("teleopd-");
        try (InputStream library =
                SerialPort.class.getResourceAsStream((mac ? "/OSX/" : "/Linux/") + processor + "/" + name)) {
            if (library == null) {
                throw new IOException("This jar has no serial library for " + processor + ". Build it on this machine");
            }
            Files.copy(library, directory.resolve(name));
            System.setProperty("jSerialComm.library.path", directory.toString());
            keepingSignals(
                    mac, () -> SerialPort.addShutdownHook(new Thread(SerialLibrary::awaitOwners, "serial-exit")));
            loaded = true;
        } catch (LinkageError e) {
            throw new IOException(
                    "Cannot load the serial library: " + Text.reason(e)
                            + ". java.io.tmpdir must be a writable directory that allows execution",
                    e);
        } finally {
            Files.deleteIfExists(directory.resolve(name));
            Files.delete(directory);
        }
    }

    static void opened(SerialLine line) {
        OPEN.add(line);
    }

    static void closed(SerialLine line) {
        OPEN.remove(line);
    }

    /** Loading it makes the process ignore SIGHUP, so that a closed terminal would not end it, and SIGUSR2, which is the JVM's. */
    private static void keepingSignals(boolean mac, Runnable load) {
        Function sigaction = NativeLibrary.getInstance("c").getFunction("sigaction");
        int sigusr2 = mac ? 31 : 12;
        try (Memory hangUp = new Memory(MAX_SIGACTION_BYTES);
                Memory user = new Memory(MAX_SIGACTION_BYTES)) {
            sigaction.invokeVoid(new Object[] {SIGHUP, Pointer.NULL, hangUp});
            sigaction.invokeVoid(new Object[] {sigusr2, Pointer.NULL, user});
            load.run();
            sigaction.invokeVoid(new Object[] {SIGHUP, hangUp, Pointer.NULL});
            sigaction.invokeVoid(new Object[] {sigusr2, user, Pointer.NULL});
        }
    }

    private static void awaitOwners() {
        exiting = true;
        LoopPacer.waitUntil(Clock.system(), MAX_EXIT_SECONDS, OPEN::isEmpty);
    }
}

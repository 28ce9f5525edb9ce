package dev.teleopd.hardware.serial;

import com.fazecast.jSerialComm.SerialPort;
import dev.teleopd.support.Glob;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Lists the USB serial ports under names that outlast a reboot. It opens none. */
public final class SerialPorts {
    /** The CH343 and the CH340 of the usual servo boards, as vendor and product. Other devices have them too. */
    private static final Set<Integer> SERVO_BOARDS = Set.of(0x1a8655d3, 0x1a867523);

    /**
     * A port that is there now.
     *
     * @param path stays with this adapter or, where it has no serial number of its own, with its USB socket
     * @param followsSocket whether the cable must stay in that socket
     * @param likelyServoBoard whether its chip is one that servo boards use
     */
    public record Port(Path path, String description, boolean followsSocket, boolean likelyServoBoard) {}

    /** As the system lists it. */
    record Adapter(Path device, String description, int usbId, String serialNumber) {}

    private SerialPorts() {}

    /** {@code pattern} may have a glob in its last part. What matches it is listed in place of the USB adapters. */
    public static List<Port> list(Optional<Path> pattern) throws IOException {
        if (pattern.isPresent()) {
            return Glob.matching(pattern.get().toAbsolutePath()).stream()
                    .map(path -> new Port(path, "Serial port", false, true))
                    .toList();
        }
        SerialLibrary.load();
        return named(
                Arrays.stream(SerialPort.getCommPorts())
                        // macOS lists each twice, and opening the other one waits for a modem's carrier.
                        .filter(port -> port.getVendorID() > 0
                                && !port.getSystemPortName().startsWith("tty."))
                        .map(port -> new Adapter(
                                Path.of(port.getSystemPortPath()),
                                port.getPortDescription(),
                                port.getVendorID() << 16 | port.getProductID(),
                                port.getSerialNumber()))
                        .toList(),
                Path.of("/dev/serial"));
    }

    /** Whether two names, such as a link and its device, are one port that is there. */
    public static boolean isSame(Path one, Path other) {
        try {
            return one.toRealPath().equals(other.toRealPath());
        } catch (IOException e) {
            return false;
        }
    }

    /** Adapters without serial numbers share one name in by-id, which goes to whichever came last. */
    static List<Port> named(List<Adapter> adapters, Path links) throws IOException {
        List<Port> ports = new ArrayList<>();
        for (Adapter adapter : adapters) {
            String serial = adapter.serialNumber();
            boolean unique = !serial.isBlank()
                    && !serial.equals("Unknown")
                    && adapters.stream()
                                    .filter(other -> other.serialNumber().equals(serial))
                                    .count()
                            == 1;
            Path path = Glob.matching(links.resolve(unique ? "by-id/*" : "by-path/*")).stream()
                    .filter(link -> isSame(link, adapter.device()))
                    .findFirst()
                    .orElse(adapter.device());
            ports.add(new Port(path, adapter.description(), !unique, SERVO_BOARDS.contains(adapter.usbId())));
        }
        return ports;
    }
}

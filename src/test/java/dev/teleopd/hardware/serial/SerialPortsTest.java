package dev.teleopd.hardware.serial;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SerialPortsTest {
    private static final int CH343 = 0x1a8655d3;
    private static final int CH340 = 0x1a867523;

    @TempDir
    Path dev;

    @Test
    void adaptersWithSerialNumbersKeepTheirNamesInAnySocket() throws IOException {
        List<SerialPorts.Port> ports = SerialPorts.named(
                List.of(adapter("ttyACM0", CH343, "5A46", "usb-1"), adapter("ttyACM1", CH343, "58FA", "usb-2")), dev);

        assertThat(ports)
                .extracting(port -> dev.relativize(port.path()).toString())
                .containsExactly("by-id/5A46", "by-id/58FA");
        assertThat(ports).allMatch(port -> port.likelyServoBoard() && !port.followsSocket());
    }

    @Test
    void adaptersThatCannotBeToldApartAreNamedByTheirSockets() throws IOException {
        List<SerialPorts.Port> ports = SerialPorts.named(
                List.of(
                        adapter("ttyUSB0", CH340, "Unknown", "usb-4"),
                        adapter("ttyUSB1", 0x10c4ea60, "0001", "usb-3"),
                        adapter("ttyUSB2", 0x10c4ea60, "0001", "usb-2")),
                dev);

        assertThat(ports)
                .extracting(port -> dev.relativize(port.path()).toString())
                .containsExactly("by-path/usb-4", "by-path/usb-3", "by-path/usb-2");
        assertThat(ports).allMatch(SerialPorts.Port::followsSocket);
        assertThat(ports).extracting(SerialPorts.Port::likelyServoBoard).containsExactly(true, false, false);
    }

    @Test
    void aPatternFindsWhatIsThere() throws IOException {
        Files.createFile(dev.resolve("ttyAMA0"));
        Files.createSymbolicLink(dev.resolve("ttyAMA1"), dev.resolve("gone"));

        assertThat(SerialPorts.list(Optional.of(dev.resolve("ttyAMA*"))))
                .extracting(SerialPorts.Port::path)
                .containsExactly(dev.resolve("ttyAMA0"));
        assertThat(SerialPorts.list(Optional.of(dev.resolve("absent/*")))).isEmpty();
    }

    /** With its links as udev makes them: of equal names, the last one stays. */
    private SerialPorts.Adapter adapter(String name, int usbId, String serial, String socket) throws IOException {
        Path device = Files.createFile(dev.resolve(name));
        for (Path link : List.of(dev.resolve("by-id/" + serial), dev.resolve("by-path/" + socket))) {
            Files.createDirectories(link.getParent());
            Files.deleteIfExists(link);
            Files.createSymbolicLink(link, device);
        }
        return new SerialPorts.Adapter(device, "USB Serial", usbId, serial);
    }
}

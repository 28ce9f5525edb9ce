package dev.teleopd.hardware.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.hardware.driver.feetech.emulator.Condition;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.hardware.driver.feetech.emulator.UsbAdapter;
import dev.teleopd.support.Clock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** jSerialComm itself, on a pseudo-terminal. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "The emulator's pseudo-terminal needs Linux")
class UsbSerialLineTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final int BAUD_RATE = 1_000_000;

    private Path port;
    private UsbAdapter adapter;

    @BeforeEach
    void plugIn(@TempDir Path directory) throws IOException {
        port = directory.resolve("null");
        adapter = new UsbAdapter(EmulatedBus.follower(Clock.system(), Condition.CALIBRATED), port);
    }

    @AfterEach
    void unplug() throws IOException {
        adapter.close();
    }

    @Test
    void aPulledCableIsNoticedAndThePortOpensAgainOnceItIsBack() throws IOException {
        try (SerialLine line = UsbSerialLine.open(port, BAUD_RATE)) {
            assertAnswers(line);
            assertThat(line.read(0.001)).isEmpty();
            adapter.unplug();
            assertThatThrownBy(() -> line.read(20)).hasMessageContaining("was lost. Plug the cable in again");
            assertThatThrownBy(() -> line.write(new byte[1])).hasMessageContaining("was lost");
        }
        // Its name is also that of a device under /dev, which must not be opened in its place.
        assertThatThrownBy(() -> UsbSerialLine.open(port, BAUD_RATE)).hasMessageStartingWith("There is nothing at");

        adapter.plug();
        try (SerialLine line = UsbSerialLine.open(port, BAUD_RATE)) {
            assertAnswers(line);
        }
    }

    @Test
    void aProgramThatHasThePortOpenIsNamedThoughItTookNoLock() throws Exception {
        Process other = new ProcessBuilder("sh", "-c", "exec 3<>\"$0\"; echo; read line", port.toString()).start();
        try {
            assertThat(other.getInputStream().read()).isEqualTo('\n');
            assertThatThrownBy(() -> UsbSerialLine.open(port, BAUD_RATE))
                    .hasMessageEndingWith("is in use by process " + other.pid() + " (sh). End that program");
        } finally {
            other.destroyForcibly().waitFor();
        }
    }

    @Test
    void theLibraryLeavesTheJvmItsSignal() throws IOException {
        UsbSerialLine.open(port, BAUD_RATE).close();

        String ignored = Files.readString(Path.of("/proc/self/status")).replaceFirst("(?s).*SigIgn:\\s*(\\w+).*", "$1");
        int sigusr2 = 12;
        assertThat(Long.parseUnsignedLong(ignored, 16) >> (sigusr2 - 1) & 1).isZero();
    }

    @Test
    void otherRefusalsNameTheirCure() throws IOException {
        assertThat(UsbSerialLine.refused(port, 13)).hasMessageContaining("sudo usermod -aG dialout");
        assertThat(UsbSerialLine.refused(port, 11)).hasMessageContaining("in use by another program");
        Path file = Files.createFile(port.resolveSibling("notes.txt"));
        assertThatThrownBy(() -> UsbSerialLine.open(file, BAUD_RATE)).hasMessageContaining("is not a serial port");
    }

    private static void assertAnswers(SerialLine line) throws IOException {
        line.write(HEX.parseHex("ffff0104020302f3"));
        assertThat(HEX.formatHex(line.read(20))).isEqualTo("ffff0104000903ee");
    }
}

package dev.teleopd.hardware.camera;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.support.DoctorReport;
import dev.teleopd.support.OpenCvLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeviceCheckTest {
    @TempDir
    Path directory;

    private final List<String> lines = new ArrayList<>();
    private final DoctorReport report = new DoctorReport(lines::add);

    @Test
    void aNumberedCameraIsGivenItsStableName() throws IOException {
        OpenCvLibrary.load();
        Path device = Files.createFile(directory.resolve("video2"));
        Path byPath = Files.createDirectory(directory.resolve("by-path"));
        Files.createSymbolicLink(byPath.resolve("usb-0:1-video-index0"), Files.createFile(directory.resolve("video0")));
        Path stable = Files.createSymbolicLink(byPath.resolve("usb-0:2-video-index0"), device);
        DeviceCheck.run(
                new CameraSettings("head", new DeviceSource.Spec(device.toString()), 640, 360, 30, 0, 2000),
                device,
                byPath,
                report);
        assertThat(lines).singleElement().asString().startsWith("warn").endsWith("give its source as " + stable);
    }
}

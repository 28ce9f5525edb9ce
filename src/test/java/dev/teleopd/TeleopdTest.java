package dev.teleopd;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verifyNoMoreInteractions;

import dev.teleopd.robot.Robot;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mockito.InOrder;

class TeleopdTest {
    @Test
    void anEmbeddingProgramBringsItsOwnRobotAndFeedsATrack(@TempDir Path directory) throws IOException {
        Path settings =
                Files.writeString(directory.resolve("s.yaml"), "server: {bind: localhost, port: 0, state_dir: .}");
        Robot robot = mock();
        int port;
        try (Teleopd teleopd = Teleopd.builder()
                .config(settings)
                .robot(robot)
                .camera("head", "feed")
                .start()) {
            port = teleopd.port();
            new Socket(InetAddress.getLoopbackAddress(), port).close();
            teleopd.feed("head", 4, 2, new byte[24]);
            assertThatThrownBy(() -> teleopd.feed("wrist", 4, 2, new byte[24]))
                    .isInstanceOf(IllegalArgumentException.class);
        }
        InOrder calls = inOrder(robot);
        calls.verify(robot).kinematics();
        calls.verify(robot).start(any());
        calls.verify(robot).driveBase(0, 0, 0);
        calls.verify(robot).close();
        verifyNoMoreInteractions(robot);
        assertThatThrownBy(() -> new Socket(InetAddress.getLoopbackAddress(), port).close())
                .isInstanceOf(ConnectException.class);
    }
}

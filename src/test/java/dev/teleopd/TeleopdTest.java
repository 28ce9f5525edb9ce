package dev.teleopd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.Side;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TeleopdTest {
    @Test
    void anEmbeddingProgramBringsItsOwnRobotAndFeedsATrack(@TempDir Path directory) throws IOException {
        Path settings =
                Files.writeString(directory.resolve("s.yaml"), "server: {bind: localhost, port: 0, state_dir: .}");
        List<String> calls = new CopyOnWriteArrayList<>();
        Robot robot = new Robot() {
            @Override
            public void start(RobotListener listener) {
                calls.add("start");
            }

            @Override
            public void moveArm(Side side, ArmGoal goal) {
                calls.add("arm");
            }

            @Override
            public void driveBase(double linear, double angular) {
                calls.add("base " + linear);
            }

            @Override
            public void close() {
                calls.add("close");
            }
        };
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
        assertThat(calls).containsExactly("start", "base 0.0", "close");
        assertThatThrownBy(() -> new Socket(InetAddress.getLoopbackAddress(), port).close())
                .isInstanceOf(ConnectException.class);
    }
}

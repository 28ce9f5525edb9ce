package dev.teleopd.learning.motion;

import dev.teleopd.control.Event;
import dev.teleopd.control.Mode;
import dev.teleopd.control.Status;
import dev.teleopd.control.loop.Control;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.support.Clock;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.FuzzSeeds;
import dev.teleopd.testing.Statuses;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A datagram to the motion port. */
public final class UdpFuzz implements Control {
    private static final MotionPort PORT = new MotionPort(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            new MotionLibrary(
                    new MotionSettings(Path.of("target/fuzz/no-motions"), Map.of(), Optional.empty()),
                    Astra.PROFILE,
                    ActionSpace.POSES,
                    new UdpFuzz()),
            Runnable::run,
            Clock.system());

    private UdpFuzz() {}

    public static List<byte[]> seeds() {
        return FuzzSeeds.of("list\n", "\uFEFFDefault\r\n", "stop", "reload", "wave");
    }

    public static void fuzzerTestOneInput(byte[] data) {
        String answer = PORT.execute(MotionPort.text(data, Math.min(data.length, MotionPort.MAX_REQUEST_BYTES)))
                .getNow("none");
        if (answer.length() > 600 || answer.chars().anyMatch(Character::isISOControl)) {
            throw new AssertionError("the answer is no short line: " + answer);
        }
    }

    @Override
    public boolean post(Event event) {
        return true;
    }

    @Override
    public Status status() {
        return Statuses.of(Mode.MOTION, false);
    }
}

package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.hardware.serial.SerialPorts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Which port an arm is on. Nothing is opened to find that out. */
@FunctionalInterface
interface PortChoice {
    Path find() throws IOException;

    /** The one servo board that is plugged in, apart from the leaders'. */
    static PortChoice theOnlyBoard(Optional<Path> pattern, List<Path> leaders) {
        return () -> {
            List<SerialPorts.Port> all = SerialPorts.list(pattern).stream()
                    .filter(port -> leaders.stream().noneMatch(leader -> SerialPorts.isSame(leader, port.path())))
                    .toList();
            List<SerialPorts.Port> boards =
                    all.stream().filter(SerialPorts.Port::likelyServoBoard).toList();
            if (boards.size() > 1) {
                throw new SetupNeededException(
                        boards.size() + " servo boards are plugged in, and no setting says which is the arm");
            }
            if (boards.isEmpty()) {
                throw new IOException("No servo board was found. Plug the arm's USB cable in"
                        + (all.isEmpty() ? "" : ". If it is " + all.get(0).path() + ", give that as robot.port"));
            }
            return boards.get(0).path();
        };
    }
}

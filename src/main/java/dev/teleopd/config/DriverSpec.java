package dev.teleopd.config;

import dev.teleopd.robot.Robot;

/** Which driver moves the robot. */
public sealed interface DriverSpec {
    /** The simulator, which may also print its commands. */
    record Simulated(boolean logged) implements DriverSpec {}

    /** The line protocol. */
    record Tcp(String host, int port) implements DriverSpec {}

    /** An embedding program's own. */
    record Provided(Robot robot) implements DriverSpec {}
}

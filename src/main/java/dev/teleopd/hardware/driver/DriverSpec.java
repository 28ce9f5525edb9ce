package dev.teleopd.hardware.driver;

import dev.teleopd.hardware.driver.mujoco.MujocoSettings;
import dev.teleopd.hardware.driver.ros.RosProfile;
import dev.teleopd.hardware.driver.sim.Flaw;
import dev.teleopd.robot.PluginSettings;
import dev.teleopd.robot.Robot;
import dev.teleopd.hardware.driver.ros.RosbridgeAddress;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Function;

/** Which driver moves the robot. */
public sealed interface DriverSpec {
    /** Whether teleopd knows the robot's world, and can draw it for the cameras. */
    default boolean hasScene() {
        return this instanceof Simulated || this instanceof Mujoco;
    }

    /** The simulator, which may also print its commands. */
    record Simulated(boolean logged, Set<Flaw> flaws) implements DriverSpec {}

    /** The simulation with physics. */
    record Mujoco(MujocoSettings settings) implements DriverSpec {}

    /** The line protocol. */
    record Tcp(String host, int port) implements DriverSpec {}

    /** A ROS 2 robot behind rosbridge. */
    record Ros(RosbridgeAddress address, RosProfile profile) implements DriverSpec {}

    /** A jar in the directory; {@code settings} checks and gives its settings, given the keys that it takes. */
    record Plugin(String name, Path directory, Function<Set<String>, PluginSettings> settings) implements DriverSpec {}

    /** An embedding program's own. */
    record Provided(Robot robot) implements DriverSpec {}
}

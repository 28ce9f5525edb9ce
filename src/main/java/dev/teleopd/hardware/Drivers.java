package dev.teleopd.hardware;

import dev.teleopd.hardware.driver.DriverType;
import dev.teleopd.hardware.driver.feetech.FeetechDriver;
import dev.teleopd.hardware.driver.mujoco.MujocoDriver;
import dev.teleopd.hardware.driver.ros.RosDriver;
import dev.teleopd.hardware.driver.sim.SimDriver;
import dev.teleopd.hardware.driver.tcp.TcpDriver;
import java.util.List;

/** The built-in robot drivers. Any other name is a plug-in's. */
public final class Drivers {
    /** Messages list them in this order. */
    public static final List<DriverType> ALL = List.of(
            SimDriver.TYPE, // the simulator
            SimDriver.LOG_TYPE, // the simulator, printing its commands
            TcpDriver.TYPE, // the line protocol
            RosDriver.TYPE, // ROS 2 through rosbridge
            FeetechDriver.SO101, // servos on USB, under each robot's name
            FeetechDriver.SO100,
            FeetechDriver.SO101_PAIR,
            FeetechDriver.SO100_PAIR,
            FeetechDriver.LEKIWI,
            FeetechDriver.ANY,
            MujocoDriver.TYPE);

    private Drivers() {}
}

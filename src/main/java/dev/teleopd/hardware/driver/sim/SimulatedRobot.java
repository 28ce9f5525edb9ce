package dev.teleopd.hardware.driver.sim;

import dev.teleopd.robot.Robot;

/** A robot whose world teleopd knows. */
public interface SimulatedRobot extends Robot {
    /** Any thread may call it. */
    Scene scene();
}

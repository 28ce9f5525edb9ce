package dev.teleopd.hardware.driver.sim;

import dev.teleopd.geometry.Box;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Solid;
import java.util.List;
import java.util.Map;

/**
 * An immutable picture of what moves in the simulated world.
 *
 * @param links the robot's links in the world's frame
 */
public record Scene(double seconds, Map<String, Pose> links, List<Solid> blocks, Box bin) {}

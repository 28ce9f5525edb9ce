package dev.teleopd.hardware.driver.mujoco;

import java.nio.file.Path;
import java.util.Optional;

/**
 * The settings of the driver {@code mujoco}.
 *
 * @param library the user's own libmujoco, or a directory that holds it
 * @param stiffness multiplies the stiffness of every servo
 */
public record MujocoSettings(Optional<Path> library, double stiffness) {}

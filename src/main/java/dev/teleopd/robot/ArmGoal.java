package dev.teleopd.robot;

import dev.teleopd.geometry.Pose;
import java.util.Optional;

/**
 * Where a tool should be.
 *
 * @param baseFromCamera where the operator's webcam stands in the base frame while a handle leads the arm; only for
 *     display
 */
public record ArmGoal(Pose baseFromTool, Optional<Pose> baseFromCamera) {}

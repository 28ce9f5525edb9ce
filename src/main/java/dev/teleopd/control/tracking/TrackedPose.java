package dev.teleopd.control.tracking;

import dev.teleopd.geometry.Pose;

/**
 * A handle in the camera's frame.
 *
 * @param continuous whether a hand could have moved here from the pose before; false after a gap or a leap
 */
public record TrackedPose(Pose raw, Pose smooth, boolean continuous) {}

package dev.teleopd.robot;

import dev.teleopd.geometry.Pose;

/** Forward kinematics. The control thread calls it, so it must only compute, and never wait for the robot. */
@FunctionalInterface
public interface Kinematics {
    /** The tool's pose in the base frame, for joint values in the order of the profile's home poses. */
    Pose toolPose(Side side, double[] joints);
}

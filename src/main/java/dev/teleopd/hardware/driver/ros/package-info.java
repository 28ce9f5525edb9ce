/** The driver and the cameras of a ROS 2 robot, through rosbridge. */
package dev.teleopd.hardware.driver.ros;

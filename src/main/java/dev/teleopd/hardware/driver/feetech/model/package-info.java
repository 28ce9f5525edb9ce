/** Which servo moves which joint, and how its ticks become angles: the profile's bus, and LeRobot's calibration. */
package dev.teleopd.hardware.driver.feetech.model;

/** The checks of {@code teleopd doctor}. Each failure is reported with its fix, and none moves the robot. */
package dev.teleopd.app.doctor;

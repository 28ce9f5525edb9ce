/**
 * What an integrator implements to connect a robot. With {@link dev.teleopd.geometry.Pose}, its two parts and {@link
 * dev.teleopd.Teleopd}, this package is the public Java interface of teleopd, and stays compatible.
 *
 * <p>Units are metres, radians and seconds. The base frame has x forward, y left and z up.
 */
package dev.teleopd.robot;

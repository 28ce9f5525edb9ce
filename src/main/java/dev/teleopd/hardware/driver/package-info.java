/** The robot drivers, each in a package of its own below this one, and what they share. */
package dev.teleopd.hardware.driver;

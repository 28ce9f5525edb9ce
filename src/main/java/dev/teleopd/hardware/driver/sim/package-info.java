/** A kinematic robot at a table with blocks and a bin. The world's frame is the base frame at the start. */
package dev.teleopd.hardware.driver.sim;

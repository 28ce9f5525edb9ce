/** Draws the simulated world as its cameras see it, on the processor. */
package dev.teleopd.hardware.driver.sim.render;

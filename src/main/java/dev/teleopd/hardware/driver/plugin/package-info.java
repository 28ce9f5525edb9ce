/** Loads an integrator's own driver, and guards teleopd against its hangs and exceptions. */
package dev.teleopd.hardware.driver.plugin;

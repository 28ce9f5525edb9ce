/** The threads round the pure control code: the control thread, the driver's thread and the watchdog. */
package dev.teleopd.control.loop;

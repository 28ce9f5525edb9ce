/** The robot line protocol, one JSON object a line, and the drivers that speak it. */
package dev.teleopd.hardware.driver.tcp;

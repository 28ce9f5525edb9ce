/** The driver for arms and wheels on a Feetech servo bus, such as the SO-101 and LeKiwi. */
package dev.teleopd.hardware.driver.feetech;

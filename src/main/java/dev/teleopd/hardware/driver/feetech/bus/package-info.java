/** The packets and registers of Feetech's STS servos. It knows nothing of arms. */
package dev.teleopd.hardware.driver.feetech.bus;

/** The set-up wizard for arms with Feetech servos. It never writes a goal, and never turns torque on. */
package dev.teleopd.app.setup;

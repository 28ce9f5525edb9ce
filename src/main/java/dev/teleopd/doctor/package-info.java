/** Checks of an installation, each failure with its cure. */
package dev.teleopd.doctor;

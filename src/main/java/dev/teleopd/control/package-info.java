/** Turns the operator's inputs into limited robot commands. No I/O, no threads, and no clock of its own. */
package dev.teleopd.control;

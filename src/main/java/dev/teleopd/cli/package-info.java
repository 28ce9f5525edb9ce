/** The commands. Only results go to standard output. */
package dev.teleopd.cli;

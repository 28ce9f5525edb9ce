/**
 * The program: it reads the settings, wires all other groups together, and offers the commands. It may use every other
 * group, and none uses it.
 */
package dev.teleopd.app;

/** The commands, one class each, parsed by picocli. Only results go to standard output. */
package dev.teleopd.app.cli;

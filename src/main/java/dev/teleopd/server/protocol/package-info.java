/** The JSON of the data channels, to and from values. It does no I/O. */
package dev.teleopd.server.protocol;

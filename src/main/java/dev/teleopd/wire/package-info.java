/** The JSON of the data channels and of the robot line protocol, to and from values. No I/O. */
package dev.teleopd.wire;

/** Turns marker corners into a steady handle pose. The camera frame has x right, y down and z forward. */
package dev.teleopd.control.tracking;

/** Talks to robots and cameras. A driver only carries out commands: all limits are applied before, in control. */
package dev.teleopd.hardware;

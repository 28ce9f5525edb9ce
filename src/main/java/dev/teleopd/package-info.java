/** teleopd as a library: see {@link dev.teleopd.Teleopd} and {@link dev.teleopd.robot}. */
package dev.teleopd;

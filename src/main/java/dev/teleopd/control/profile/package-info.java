/** What teleopd knows about a kind of robot: its shape, its home poses and its limits. Plain values only. */
package dev.teleopd.control.profile;

/** The input devices, one file each, and what they share for judging late and held input. */
package dev.teleopd.control.device;

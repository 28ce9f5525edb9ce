/** Reads and validates settings, robot profiles and handle shapes. Each mistake is named with its file and line. */
package dev.teleopd.app.config;

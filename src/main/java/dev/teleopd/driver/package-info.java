/** The built-in robot drivers. */
package dev.teleopd.driver;

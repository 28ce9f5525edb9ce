/** Serial ports: finding them, naming them for good, and reading them with a deadline. */
package dev.teleopd.hardware.serial;

/** Camera sources, a capture thread for each, and the newest frame of each. */
package dev.teleopd.hardware.camera;
